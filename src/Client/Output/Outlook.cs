using Grid.Grains.Contracts;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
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

/// <summary>The forecasts that are wanted from the latest quotes.</summary>
/// <param name="Names">A combination's members are computed too, since their warnings are its own.</param>
internal sealed record OutlookOrder(string[] Names, double[] Maturities, IEnumerable<double> Horizons)
{
    /// <summary>Those of the names that need bands.</summary>
    public string[] Banded { get; init; } = Names;

    /// <summary>Those of the names that need a record.</summary>
    public string[] Recorded { get; init; } = Names[..1];

    /// <summary>The horizons of that record.</summary>
    public IEnumerable<double> RecordHorizons { get; init; } = [];

    public static int[] Whole(IEnumerable<double> horizons) => [.. horizons.SelectMany(BetweenHorizons.Around).Distinct().Order()];
}

/// <summary>Some models' forecasts from the latest quotes, for any date within the horizons that were computed.</summary>
/// <param name="Definition">Without look-ahead, as the forecasts are.</param>
/// <param name="Forecasts">The recommended one first.</param>
internal sealed record Outlook(RunDefinition Definition, double[] Maturities, LatestForecast[] Forecasts, ForecastWarnings Warnings)
{
    /// <summary>The yields that the forecasts assume, by horizon. Empty unless they are scenarios.</summary>
    public GivenYield[] Given { get; init; } = [];

    /// <summary>Of scenarios, the same models' forecasts without the path.</summary>
    public Outlook? Baseline { get; init; }

    public Month Origin => Definition.Yields.Last;

    public DateOnly AsOf => Definition.Dates().AsOf(Origin);

    /// <summary>The latest quotes, with NaN where there is none.</summary>
    public double[] Today => Array.ConvertAll(Maturities, Warnings.Today);

    public bool IsEmpty => Forecasts.All(forecast => forecast.Series.All(step => step.Curves[0]?.Yields.All(double.IsNaN) ?? true));

    public CurveHistory History => field ??= new(Definition.Yields, Definition.Actual(), Definition.Kind ?? new());

    public static async Task<Outlook> ComputeAsync(RunDefinition definition, OutlookOrder order)
    {
        var (study, windows, names) = (definition.Study, definition.Windows(), order.Names);
        var latest = new LatestForecasts(study, windows, order.Maturities, OutlookOrder.Whole(order.Horizons))
        {
            WithoutBands = [.. study.Names().Except(order.Banded)],
            OfAverages = definition.HoldsAverages(),
        };
        var members = study.Combinations.Where(spec => names.Contains(spec.Name)).SelectMany(spec => spec.Members);
        int[] Recorded(string name) => order.Recorded.Contains(name) ? OutlookOrder.Whole(order.RecordHorizons) : [];
        var all = await Task.WhenAll(names.Union(members).Select(name => Task.Run(() => latest.Of(name, Recorded(name)))));
        var warnings = new ForecastWarnings(study, windows, order.Maturities, all);
        return new(definition with { Study = study.WithoutLookAhead() }, order.Maturities, all[..names.Length], warnings);
    }

    public JointLaw LawOf(LatestForecast forecast) =>
        new(History.Moves, Origin, Maturities, horizon => At(forecast, horizon)) { Given = Given };

    public bool IsGiven(Target target, double maturity) => Given.Any(cell => cell.Horizon == target.Horizon && cell.Maturity == maturity);

    /// <summary>So many of some maturities for people to read: any that are assumed, a long and a short one, and familiar others.</summary>
    public double[] Headline(double[] among, int count)
    {
        var assumed = Given.Select(cell => cell.Maturity).Intersect(among).Take(Math.Min(2, count - 1));
        var ends = AccuracyViews.Headline(among, 2).OrderDescending();
        return [.. assumed.Concat(ends).Concat(AccuracyViews.Headline(among, count)).Distinct().Take(count).Order()];
    }

    /// <summary>Null if a fit failed.</summary>
    public CurveForecast? At(LatestForecast forecast, Target target) => At(forecast, target.Horizon);

    /// <inheritdoc cref="At(LatestForecast, Target)"/>
    public CurveForecast? At(LatestForecast forecast, double horizon)
    {
        var yields = Definition.Yields;
        double Start(double maturity) => AcrossMaturities.Interpolate(yields.Maturities, yields.Row(Origin), maturity);
        var start = horizon < 1 ? Array.ConvertAll(Maturities, Start) : [];
        return BetweenHorizons.At(horizon, start, whole => SeriesOf(forecast, whole).Curves[0]);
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
