using Grid.Numerics.Combinations;
using Grid.Numerics.Families;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Numerics.Studies;

/// <summary>A model under the name that a study gives it.</summary>
public sealed record NamedModel(string Name, ModelSpec Spec);

/// <summary>The design of a recursive forecasting study. Its sample is that of the yield panel that it runs on.</summary>
public sealed record Study
{
    public string Name { get; init; } = "";

    public string Title { get; init; } = "";

    /// <summary>The paper whose tables the results are compared with.</summary>
    public string? Published { get; init; }

    /// <summary>The end of the first window.</summary>
    public Month FirstOrigin { get; init; }

    /// <summary>If given, forecasts for earlier months only train the combinations.</summary>
    public Month? FirstTarget { get; init; }

    /// <summary>The maturities to forecast, of those in the panel. Null for all.</summary>
    public MaturityList? Evaluated { get; init; }

    public int[] Horizons { get; init; } = [];

    public string Benchmark { get; init; } = "";

    /// <summary>The model or combination that today's forecast opens with. Null for the benchmark.</summary>
    public string? Recommended { get; init; }

    /// <summary>Periods of target months that get tables of their own.</summary>
    public Period[] Subsamples { get; init; } = [];

    /// <summary>Behind every random draw of the study.</summary>
    public int Seed { get; init; } = 1;

    public MacroSettings Macro { get; init; } = new();

    public NamedModel[] Models { get; init; } = [];

    /// <summary>Their variants are among the models.</summary>
    public Sweep[] Sweeps { get; init; } = [];

    public CombinationSpec[] Combinations { get; init; } = [];

    /// <summary>The test behind the marks in tables. The bootstrap takes its place where it has been run.</summary>
    public AccuracyTest Marks { get; init; }

    /// <summary>The conventions of the tests of accuracy. Null for <see cref="TestSettings.Default"/>.</summary>
    public TestSettings? Tests { get; init; }

    /// <summary>How many times to repeat the study on yields simulated from its benchmark.</summary>
    public int Replications { get; init; }

    /// <summary>The models and combinations that replications leave out.</summary>
    public string[] NotBootstrapped { get; init; } = [];

    /// <summary>Expressions such as 10Y - 2Y, which the report and the briefing page show beside the yields.</summary>
    public string[] Quantities { get; init; } = [];

    public TestSettings TestConventions() => Tests ?? TestSettings.Default;

    /// <summary>A paper's convention marks its tables, but the product's own verdicts rest on tests that hold their size.</summary>
    public TestSettings SoundConventions() => Tests is { SmallSample: true } ? Tests : TestSettings.Default;

    public IEnumerable<string> Names() => Models.Select(model => model.Name).Concat(Combinations.Select(combination => combination.Name));

    /// <summary>The origins whose target at this horizon lies in the sample.</summary>
    public Period Origins(Period sample, int horizon) => new(FirstOrigin, sample.To - horizon);

    /// <summary>Null for the whole evaluation period, and then the subsamples.</summary>
    public Period?[] Periods() => [null, .. Subsamples];

    /// <summary>The part of a series that counts in tables and tests.</summary>
    public ForecastSeries Counted(ForecastSeries series) =>
        FirstTarget is { } first ? series.Within(new(first, series.Origins().To + series.Horizon)) : series;

    /// <summary>The study that a replication repeats. Forecasts from a file cannot be made again on simulated yields.</summary>
    public Study Bootstrapped() => Restrict(Names().Except(NotBootstrapped).Where(name => !IsUnchecked(name)));

    /// <summary>The study with only these models and combinations, the benchmark, and the combinations' members.</summary>
    public Study Restrict(IEnumerable<string> names)
    {
        var kept = names.Append(Benchmark).ToHashSet();
        var combinations = Combinations.Where(combination => kept.Contains(combination.Name)).ToArray();
        kept.UnionWith(combinations.SelectMany(combination => combination.Members));
        var sweeps = Sweeps.Select(sweep => sweep with { Variants = Array.FindAll(sweep.Variants, own => kept.Contains(own.Name)) });
        return this with
        {
            Models = [.. Models.Where(model => kept.Contains(model.Name))],
            Sweeps = [.. sweeps.Where(sweep => sweep.Variants.Length > 0)],
            Combinations = combinations,
        };
    }

    public Study WithoutLookAhead() =>
        this with
        {
            Macro = Macro with { FullSample = false },
            Models = Array.ConvertAll(Models, model => model with { Spec = model.Spec with { SeesMonthBeforeTarget = false } }),
            Combinations = Array.ConvertAll(Combinations, combination => combination with { SeesPreviousError = false }),
        };

    /// <summary>Whether a model, or a member of a combination, comes from a file, whose look-ahead cannot be checked.</summary>
    public bool IsUnchecked(string name) => SpecsBehind(name).Any(spec => ModelFamilies.Of(spec).IsSupplied);

    internal bool IsNoChange(string name) =>
        Array.Find(Models, model => model.Name == name) is { Spec: var spec } && ModelFamilies.Of(spec).IsNoChange(spec);

    internal (Bands Kind, double? Floor, bool FloorFollowsData) BandsOf(string name)
    {
        if (Array.Find(Models, model => model.Name == name) is { Spec: var spec })
        {
            return (spec.Bands, spec.Floor, spec.FloorFollowsData);
        }

        var combination = Combinations.First(candidate => candidate.Name == name);
        return (combination.Bands, combination.Floor, combination.FloorFollowsData);
    }

    /// <summary>The look-ahead options, by their names in a study file, that touch a model or combination.</summary>
    public IEnumerable<string> LookAheadOf(string name)
    {
        var combination = Array.Find(Combinations, candidate => candidate.Name == name);
        var specs = SpecsBehind(name).ToArray();
        if (Macro.FullSample && specs.Any(spec => spec.MacroFactors > 0))
        {
            yield return LookAhead.FullSampleFactors;
        }

        if (specs.Any(spec => spec.SeesMonthBeforeTarget))
        {
            yield return LookAhead.MonthBeforeTarget;
        }

        if (combination is { SeesPreviousError: true })
        {
            yield return LookAhead.PreviousError;
        }
    }

    /// <summary>That of a model, or those of a combination's members.</summary>
    private IEnumerable<ModelSpec> SpecsBehind(string name) =>
        (
            Array.Find(Combinations, candidate => candidate.Name == name) is { } combination
                ? Models.IntersectBy(combination.Members, model => model.Name)
                : Models.Where(model => model.Name == name)
        ).Select(model => model.Spec);
}
