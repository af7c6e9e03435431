using Grid.Client.Output;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Client.Report;

/// <summary>What a report says of where its figures come from.</summary>
internal static class Provenance
{
    private const string Incomplete =
        "The record of this run may be incomplete. It has the study file, but not options such as --from, --to, --maturities, "
        + "--models or --par-coupons, so that file may give other figures. Run the original command again for a full record.";

    public static Exhibit[] Of(RunRecord run, RunDefinition definition)
    {
        var table = new Table("provenance", new(["item", "value"], [.. Rows(run, definition)]));
        return definition.EffectiveStudy is { } study
            ? [table, new Verbatim("The study as it ran, with every option applied", study)]
            : [table, new Paragraph(Incomplete, IsWarning: true), new Verbatim("The study file", definition.StudyText)];
    }

    private static IEnumerable<object?[]> Rows(RunRecord run, RunDefinition definition)
    {
        var (study, yields) = (definition.Study, definition.Yields);
        yield return ["study", study.Name];
        if (definition.EffectiveStudy is null)
        {
            yield return ["record", "may be incomplete"];
        }

        if (definition.Simulated)
        {
            yield return ["data", "simulated"];
        }

        foreach (var source in definition.Sources)
        {
            yield return [$"SHA-256 of {source.Name}", source.Sha256];
        }

        foreach (var setting in KeySetting.RecordedIn(definition.StudyText))
        {
            yield return ["--set", setting];
        }

        yield return ["sample", $"{yields.First} to {yields.Last}"];
        yield return ["first origin", study.FirstOrigin];
        yield return ["seed", $"{study.Seed}"];
        yield return ["look-ahead", run.LookAhead.Length == 0 ? "none" : string.Join(", ", run.LookAhead)];
        yield return ["version", $"grid {definition.Release}, numerics {definition.NumericsVersion}"];
        yield return ["commit", definition.Commit ?? "not recorded"];
        yield return ["key of the study and data", run.DefinitionKey];
        yield return ["started", RunViews.Moment(run.Started)];
        yield return ["fits", $"{run.Progress.Fits.Total:N0}, of which {run.Progress.Fits.Cached:N0} were cached"];
        yield return ["replications", $"{run.Progress.Replications.Done:N0}"];
        yield return
        [
            "cost",
            $"{RunViews.Duration(run.Updated - run.Started)} on the clock, and {run.Silos.Sum(silo => silo.Seconds):N1} s "
                + $"of compute threads on {Words.Count(run.Silos.Length, "silo")}",
        ];
    }
}
