using Grid.Grains.Contracts;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>A date that a forecast is for.</summary>
/// <param name="Horizon">In months from the latest quotes, with a fraction for a date between whole ones.</param>
internal sealed record Target(DateOnly Date, double Horizon)
{
    public static Target After(RunDefinition definition, int months) =>
        new(definition.Dates().Target(definition.Yields.Last, months), months);

    public static Target On(RunDefinition definition, DateOnly date) =>
        new(date, definition.Dates().MonthsAhead(definition.Yields.Last, date));
}

/// <summary>Some models' forecasts from the latest quotes, for any date within the horizons that were computed.</summary>
/// <param name="Definition">Without look-ahead, as the forecasts are.</param>
/// <param name="Forecasts">The recommended one first.</param>
internal sealed record Outlook(RunDefinition Definition, double[] Maturities, LatestForecast[] Forecasts, ForecastWarnings Warnings)
{
    /// <summary>The yields that the forecasts assume, by horizon. Empty unless they are scenarios.</summary>
    public GivenYield[] Given { get; private init; } = [];

    /// <summary>Of scenarios, the same models' forecasts without the path.</summary>
    public Outlook? Baseline { get; private init; }

    public Month Origin => Definition.Yields.Last;

    public DateOnly AsOf => Definition.Dates().AsOf(Origin);

    /// <summary>The latest quotes, with NaN where there is none.</summary>
    public double[] Today => Array.ConvertAll(Maturities, Warnings.Today);

    /// <param name="names">Of the forecasts. A combination's members are computed too, since their warnings are its own.</param>
    /// <param name="recorded">The horizons at which the first gets its record.</param>
    /// <param name="banded">How many of the first need bands.</param>
    public static async Task<Outlook> ComputeAsync(
        RunDefinition definition,
        string[] names,
        double[] maturities,
        IEnumerable<double> horizons,
        int[] recorded,
        int banded
    )
    {
        var (study, windows) = (definition.Study, definition.Windows());
        var latest = new LatestForecasts(study, windows, maturities, [.. horizons.SelectMany(BetweenHorizons.Around).Distinct().Order()])
        {
            WithoutBands = [.. study.Names().Except(names.Take(banded))],
            OfAverages = definition.HoldsAverages(),
        };
        var members = study.Combinations.Where(spec => names.Contains(spec.Name)).SelectMany(spec => spec.Members);
        Task<LatestForecast> Start(string name) => Task.Run(() => latest.Of(name, name == names[0] ? recorded : []));
        var all = await Task.WhenAll(names.Union(members).Select(Start));
        var warnings = new ForecastWarnings(study, windows, maturities, all);
        return new(definition with { Study = study.WithoutLookAhead() }, maturities, all[..names.Length], warnings);
    }

    /// <param name="outcomes">Of models that give a scenario.</param>
    public static Outlook OfScenarios(RunDefinition definition, double[] maturities, GivenYield[] given, ScenarioOutcome[] outcomes)
    {
        LatestForecast[] Each(Func<ScenarioOutcome, ForecastSeries[]> series) =>
            Array.ConvertAll(outcomes, outcome => new LatestForecast(outcome.Model, series(outcome), [], null, []));
        var (study, scenarios) = (definition.Study, Each(outcome => outcome.Series));
        var warnings = new ForecastWarnings(study, definition.Windows(), maturities, scenarios) { Scenarios = outcomes };
        var free = new Outlook(definition with { Study = study.WithoutLookAhead() }, maturities, Each(one => one.Baseline), warnings);
        return free with { Forecasts = scenarios, Given = given, Baseline = free };
    }

    public bool IsGiven(Target target, double maturity) => Given.Any(cell => cell.Horizon == target.Horizon && cell.Maturity == maturity);

    /// <summary>So many of some maturities for people to read: any that are assumed, a long and a short one, and familiar others.</summary>
    public double[] Headline(double[] among, int count)
    {
        var assumed = Given.Select(cell => cell.Maturity).Intersect(among).Take(Math.Min(2, count - 1));
        var ends = AccuracyViews.Headline(among, 2).OrderDescending();
        return [.. assumed.Concat(ends).Concat(AccuracyViews.Headline(among, count)).Distinct().Take(count).Order()];
    }

    /// <summary>Null if a fit failed.</summary>
    public CurveForecast? At(LatestForecast forecast, Target target)
    {
        var yields = Definition.Yields;
        var start = Array.ConvertAll(Maturities, maturity => AcrossMaturities.Interpolate(yields.Maturities, yields.Row(Origin), maturity));
        return BetweenHorizons.At(target.Horizon, start, whole => SeriesOf(forecast, whole).Curves[0]);
    }

    /// <summary>One model's forecast of one yield for a date; NaN if it has none.</summary>
    public double YieldOn(string model, DateOnly date, double maturity) =>
        Array.IndexOf(Maturities, maturity) is >= 0 and var i
            ? At(Forecasts.First(forecast => forecast.Name == model), Target.On(Definition, date))?.Yields[i] ?? double.NaN
            : double.NaN;

    /// <param name="maturity">Its position.</param>
    public string? WarningOf(LatestForecast forecast, Target target, int maturity) =>
        BetweenHorizons
            .Around(target.Horizon)
            .Select(whole => Warnings.Of(SeriesOf(forecast, whole), maturity)?.ToString())
            .LastOrDefault(said => said is not null);

    /// <summary>A day where days stand behind the data, and otherwise its month.</summary>
    public string Label(Target target) =>
        Definition.Dates().HasDays() || !double.IsInteger(target.Horizon)
            ? Words.Date(target.Date)
            : $"{QuoteCalendar.MonthOf(target.Date)}";

    /// <summary>3M or 1Y for whole months, and otherwise a number of days.</summary>
    public string Ahead(Target target) =>
        double.IsInteger(target.Horizon) && target.Horizon > 0 ? Words.Tenor(target.Horizon) : $"{target.Date.DayNumber - AsOf.DayNumber}D";

    private static ForecastSeries SeriesOf(LatestForecast forecast, int horizon) => forecast.Series.First(step => step.Horizon == horizon);
}
