using Grid.Numerics.Models;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>Leaves out the variants that the data cannot support, and says how many a sweep has lost.</summary>
internal static class SweepsOnData
{
    /// <summary>Those that the study cannot do without stay, so that it is refused with their cause.</summary>
    public static Study Suit(Study study, double[] maturities, Action<Note> note)
    {
        var causes = study
            .Models.IntersectBy(study.Sweeps.SelectMany(sweep => sweep.Names()).Except([study.Benchmark]), model => model.Name)
            .Select(model => (model.Name, Cause: model.Spec.Unsuited(maturities)))
            .Where(model => model.Cause is not null)
            .ToDictionary();
        var emptied = study.Sweeps.Any(sweep => sweep.Names().All(causes.ContainsKey))
            || study.Combinations.Any(combination => combination.Members.Count(name => !causes.ContainsKey(name)) < 2);
        if (causes.Count > 0 && !emptied)
        {
            Sweep Counted(Sweep sweep) =>
                sweep with
                {
                    LeftOut = sweep.LeftOut + sweep.Names().Count(causes.ContainsKey),
                    Cause = sweep.Cause ?? sweep.Names().Where(causes.ContainsKey).Select(name => causes[name]).FirstOrDefault(),
                };
            study = study with
            {
                Sweeps = Array.ConvertAll(study.Sweeps, Counted),
                Combinations = Array.ConvertAll(study.Combinations, spec => spec with { Members = [.. spec.Members.Except(causes.Keys)] }),
            };
            study = study.Restrict(study.Names().Except(causes.Keys));
        }

        foreach (var sweep in study.Sweeps.Where(sweep => sweep.LeftOut > 0))
        {
            note($"Sweep {sweep.Name} leaves out {Words.Count(sweep.LeftOut, "variant")} that cannot work. In the first, {sweep.Cause}.");
        }

        return study;
    }
}
