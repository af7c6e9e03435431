using Grid.Numerics.Curves;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;

namespace Grid.Grains.Contracts;

/// <summary>A file that a run's data came from.</summary>
public sealed record DataSource(string Name, string Sha256);

/// <summary>All that decides a run's results. It is stored under its own hash, so any silo can take part with no file of its own.</summary>
public sealed record RunDefinition
{
    public required Study Study { get; init; }

    /// <summary>The study's sample.</summary>
    public required YieldPanel Yields { get; init; }

    /// <summary>Null in runs that did not record the dates of their quotes.</summary>
    public QuoteCalendar? Calendar { get; init; }

    /// <summary>What the yields are taken to be. Null for continuously compounded zero-coupon yields.</summary>
    public YieldKind? Kind { get; init; }

    /// <summary>What their publisher is known to give instead, if the study does not say what they are.</summary>
    public YieldKind? RecognisedKind { get; init; }

    public MacroPanel? Macro { get; init; }

    public DataSource[] Sources { get; init; } = [];

    /// <summary>
    /// Sentences on the wild and stale quotes that were found when the yields were read. Null in runs that were not checked.
    /// </summary>
    public string[]? SuspectQuotes { get; init; }

    /// <summary>Sentences on what is amiss with the last curve, from which a forecast starts.</summary>
    public string[]? LatestSuspects { get; init; }

    public bool Simulated { get; init; }

    public int NumericsVersion { get; init; } = Numerics.NumericsVersion.Current;

    /// <summary>The release that submitted the run.</summary>
    public string Release { get; init; } = "";

    /// <summary>The commit that the release was built from. Null in runs that did not record it.</summary>
    public string? Commit { get; init; }

    /// <summary>The text of the study file.</summary>
    public string StudyText { get; init; } = "";

    /// <summary>The study as it ran, as TOML, with every option and default that changed it. Null in runs that did not record it.</summary>
    public string? EffectiveStudy { get; init; }

    /// <summary>The yields at the maturities that are forecast.</summary>
    public YieldPanel Actual() => Yields.Keep(Study.Evaluated);

    public StudyWindows Windows() => new(Yields, Macro, Study.Macro with { InMidMonth = Calendar?.Day is not null });

    /// <summary>The ends of months, for a run that has no <see cref="Calendar"/>.</summary>
    public QuoteCalendar Dates() => Calendar ?? QuoteCalendar.MonthEnds(Yields.Period);

    public bool HoldsAverages() => Calendar?.Averages ?? false;

    /// <summary>Whether a benchmark is "no change" on monthly averages, which any forecast can beat without skill.</summary>
    public bool IsUnfair(string benchmark) => HoldsAverages() && Study.IsNoChange(benchmark);

    /// <summary>The tests of some forecasts at one horizon. An unfair benchmark gives way to the averaged random walk.</summary>
    public ForecastTests TestsOf(ForecastSeries[] series, string benchmark, Period? targets, TestSettings settings)
    {
        var (actual, own) = (Actual(), series.First(model => model.Model == benchmark));
        return new(series, IsUnfair(benchmark) ? NoChange.InPlaceOf(own, actual) : own, actual, targets, settings, Study.Seed);
    }
}

/// <summary>
/// The key of every result of a run. Queries read keys here and never derive them, so a run outlives the numerics that made it.
/// </summary>
public sealed record RunManifest(
    string DefinitionKey,
    FitKeys[] Fits,
    SeriesKeys[] Forecasts,
    CombinationKey[] Combinations,
    string[] Replications
);

/// <summary>A model's fits on windows that end in consecutive months.</summary>
/// <param name="Horizon">That of direct forecasts; zero for fits that serve all horizons.</param>
public sealed record FitKeys(string Model, int Horizon, Month FirstWindowEnd, string[] Keys);

/// <summary>A model's forecasts at one horizon from consecutive origins.</summary>
public sealed record SeriesKeys(string Model, int Horizon, Month FirstOrigin, string[] Keys);

public sealed record CombinationKey(string Combination, int Horizon, string Key);
