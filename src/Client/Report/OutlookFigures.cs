using Grid.Client.Output;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>Figures of the first forecast of an outlook: the whole curve, how it moves, and the fans of some yields.</summary>
/// <param name="outlook">At every maturity, and every month up to the last target.</param>
internal sealed class OutlookFigures(Outlook outlook, OutlookChoice choice)
{
    private const int MostFans = 6;
    private const int MostNamedDates = 4;
    private const string InPercent = "yield (percent)";

    // The positions of the lines that every figure starts with.
    private const int ObservedLine = 0;
    private const int ForecastLine = 1;

    private readonly Slide _slide = new(outlook.Definition);
    private readonly LatestForecast _forecast = outlook.Forecasts[0];

    /// <summary>The same from an earlier day.</summary>
    public Outlook? Earlier { get; init; }

    /// <summary>Some paths to draw in the fans, each by month and then by maturity of the study.</summary>
    public double[][][] Paths { get; init; } = [];

    /// <summary>The maturities that get a fan: those asked for, or a short and a long one, as far as they have a forecast.</summary>
    public double[] Fanned
    {
        get
        {
            var forecast = Array.FindAll(outlook.Maturities, maturity => double.IsFinite(Yield(outlook, choice.Main.Date, maturity)));
            return forecast.Intersect(choice.At).ToArray() is [_, ..] asked ? AccuracyViews.Headline(asked, MostFans)
                : forecast.Length > 0 ? outlook.Headline(forecast, 2)
                : [];
        }
    }

    private string Quoted => DayOf(outlook);

    private string MainDate => outlook.Label(choice.Main);

    private string Kind => outlook.Baseline is null ? "forecast" : "scenario";

    private string Subject => outlook.Baseline is null ? $"forecast by {_forecast.Name}" : $"by {_forecast.Name} on the given path";

    /// <summary>A single maturity has no curve.</summary>
    public IEnumerable<Figure> All()
    {
        var fanned = Fanned;
        Figure[] curves = fanned.Length > 0 && outlook.Maturities.Length > 1 ? [Curve(), Move()] : [];
        return [.. curves, .. fanned.Select(maturity => Fan(maturity, isLongest: maturity == fanned[^1]))];
    }

    private static string DayOf(Outlook from) => Caveats.LastQuote(from.Definition);

    private double Yield(Outlook from, DateOnly date, double maturity) => from.YieldOn(_forecast.Name, date, maturity);

    /// <summary>A maturity without a value is passed over, since a gap would hide its neighbours too.</summary>
    private (double X, double Y)[] Across(Func<double, double> value) =>
        [.. outlook.Maturities.Select(months => (X: MarkedAxis.Place(months), Y: value(months))).Where(point => double.IsFinite(point.Y))];

    private Figure Curve()
    {
        var (date, curve) = (choice.Main.Date, outlook.At(_forecast, choice.Main)!);
        var (today, ahead) = (Across(outlook.Warnings.Today), Across(maturity => Yield(outlook, date, maturity)));
        var chart = Chart.OverMaturities(outlook.Maturities, InPercent);
        chart.Bands(choice.Levels, [.. outlook.Maturities.Select((months, i) => (MarkedAxis.Place(months), new YieldLaw(curve, i)))]);
        chart.Line(Quoted, today).Dots(today).Line($"{Kind} for {MainDate}", ahead).Dots(ahead);
        if (outlook.Baseline is { } free)
        {
            chart.Dashed("baseline", Across(maturity => Yield(free, date, maturity)), ForecastLine);
            chart.Marks("assumed", Across(months => outlook.IsGiven(choice.Main, months) ? Yield(outlook, date, months) : double.NaN));
        }

        if (Earlier is { } earlier)
        {
            chart.Dashed(DayOf(earlier), Across(earlier.Warnings.Today), ObservedLine);
            chart.Dashed($"forecast as of {DayOf(earlier)}", Across(maturity => Yield(earlier, date, maturity)), ForecastLine);
        }

        var caption = $"The curve of {Quoted}, and its {Kind} {outlook.Ahead(choice.Main)} ahead. A band holds for each yield alone.";
        return _slide.Of("forecast curve", $"The yield curve for {MainDate}, {Subject}", chart, caption);
    }

    /// <summary>A forecast against today's curve and a scenario against its baseline, which beside wide bands is hard to see.</summary>
    private Figure Move()
    {
        var (date, maturities) = (choice.Main.Date, outlook.Maturities);
        double From(double maturity) => outlook.Baseline is { } free ? Yield(free, date, maturity) : outlook.Warnings.Today(maturity);
        var moves = Across(maturity => 100 * (Yield(outlook, date, maturity) - From(maturity)));
        var past = Earlier is { } earlier ? Across(months => 100 * (outlook.Warnings.Today(months) - earlier.Warnings.Today(months))) : [];
        var chart = Chart
            .OverMaturities(maturities, "basis points")
            .SpanningAtLeast(20)
            .Guide(MarkedAxis.Place(maturities[0]), 0, MarkedAxis.Place(maturities[^1]), 0)
            .Line(Earlier is null ? null : $"observed since {DayOf(Earlier)}", past)
            .Dots(past)
            .Line(outlook.Baseline is null ? $"forecast less the curve of {Quoted}" : "scenario less baseline", moves)
            .Dots(moves);
        var (title, caption) = outlook.Baseline is null
            ? ($"The change to {MainDate}, {Subject}", "How far each yield is forecast to move from its latest quote.")
            : ($"The gap to the baseline for {MainDate}, {Subject}", "How far the path moves each yield from the forecast without it.");
        return _slide.Of("forecast change", title, chart, caption);
    }

    private Figure Fan(double maturity, bool isLongest)
    {
        var (definition, i) = (outlook.Definition, Array.IndexOf(outlook.Maturities, maturity));
        var targets = choice.EveryMonth.Select(months => Target.After(definition, months)).Union(choice.Dates).OrderBy(one => one.Date);
        var history = History(maturity);
        var certain = new YieldLaw(new CurveForecast([history[^1].Yield], [0]), 0);
        var steps = (
            from target in targets
            let curve = outlook.At(_forecast, target)
            where curve is not null && double.IsFinite(curve.Yields[i])
            select (Day: (double)target.Date.DayNumber, Yield: curve.Yields[i], Law: new YieldLaw(curve, i))
        ).ToArray();
        (double, double)[] Path(Outlook from, IEnumerable<DateOnly> dates) =>
            [
                (from.AsOf.DayNumber, Observed(from.Definition.Yields, from.Origin, maturity)),
                .. dates.Select(date => ((double)date.DayNumber, Yield(from, date, maturity))),
            ];

        var chart = Chart.OverDates(DateOnly.FromDayNumber((int)history[0].Day), targets.Last().Date, InPercent);
        chart.Bands(choice.Levels, [(history[^1].Day, certain), .. steps.Select(step => (step.Day, step.Law))]);
        var column = Array.IndexOf(definition.Actual().Maturities, maturity);
        (double, double)[] Strand(double[][] path) =>
            [history[^1], .. path.Select((curve, k) => ((double)Target.After(definition, k + 1).Date.DayNumber, curve[column]))];
        chart.Strands(Words.Count(Paths.Length, "simulated path"), column < 0 ? [] : Paths.Select(Strand));
        var source = definition.Yields.Maturities.Contains(maturity) ? "observed" : "interpolated";
        chart.Line(history.Any(point => double.IsFinite(point.Yield)) ? source : null, history);
        chart.Line(Kind, steps.Select(step => (step.Day, step.Yield)).Prepend(history[^1]));
        if (outlook.Baseline is { } free)
        {
            var assumed = targets.Where(target => outlook.IsGiven(target, maturity)).Select(target => target.Date);
            chart.Dashed("baseline", Path(free, targets.Select(target => target.Date)), ForecastLine);
            chart.Marks("assumed", Path(outlook, assumed)[1..]);
        }

        if (Earlier is { } earlier)
        {
            var last = choice.Targets[^1].Date;
            var dates = earlier.Forecasts[0].Series.Select(step => Target.After(earlier.Definition, step.Horizon).Date);
            var path = Path(earlier, dates.Where(date => date < last).Append(last));
            chart.Dashed($"forecast as of {DayOf(earlier)}", path, ForecastLine).Dots(path[..1]);
        }

        var named = choice.Dates.Length > MostNamedDates ? "chosen dates" : string.Join(", ", choice.Dates.Select(outlook.Label));
        chart.Marks(named, Path(outlook, choice.Dates.Select(target => target.Date))[1..]);
        var tenor = Words.Tenor(maturity);
        var caption = $"The {tenor} yield month by month, and its {Kind} from {Quoted} to {outlook.Label(targets.Last())}.";
        return _slide.Of(isLongest ? "forecast fan" : $"forecast fan {tenor}", $"The {tenor} yield, {Subject}", chart, caption);
    }

    /// <summary>Long enough to judge the fan by, and to hold the start of an earlier forecast.</summary>
    private (double Day, double Yield)[] History(double maturity)
    {
        var (yields, calendar) = (outlook.Definition.Yields, outlook.Definition.Dates());
        var months = Math.Max(Math.Clamp(2 * choice.EveryMonth.Length, 12, 72), Earlier is null ? 0 : outlook.Origin - Earlier.Origin + 1);
        var shown = yields.Period.Months().TakeLast(months + 1);
        return [.. shown.Select(month => ((double)calendar.AsOf(month).DayNumber, Observed(yields, month, maturity)))];
    }

    /// <summary>A maturity between the data's is interpolated. One beyond them has no history.</summary>
    private static double Observed(YieldPanel yields, Month month, double maturity) =>
        Array.IndexOf(yields.Maturities, maturity) is >= 0 and var i ? yields.At(month, i)
        : maturity < yields.Maturities[0] || maturity > yields.Maturities[^1] ? double.NaN
        : AcrossMaturities.Interpolate(yields.Maturities, yields.Row(month), maturity);
}
