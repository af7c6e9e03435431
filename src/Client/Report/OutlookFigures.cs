using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>Figures of one forecast from the last month: the whole curve, and the fan of one yield.</summary>
/// <param name="maturities">Those of the forecast.</param>
internal sealed class OutlookFigures(YieldPanel yields, double[] maturities, LatestForecast forecast)
{
    private const int HistoryMonths = 72;

    private readonly ForecastSeries[] _steps = Array.FindAll(forecast.Series, step => step.Curves[0] is not null);

    /// <summary>At the horizon nearest to a year. A single maturity has no curve.</summary>
    public IEnumerable<Figure> Curve()
    {
        if (maturities.Length < 2 || _steps.MinBy(step => Math.Abs(step.Horizon - 12)) is not { Curves: [{ } curve] } step)
        {
            yield break;
        }

        var chart = WithBands(
                new("maturity (years)", "yield (percent)"),
                [.. maturities.Select((months, i) => (months / 12, new YieldLaw(curve, i)))]
            )
            .Line($"{yields.Last}", yields.Maturities.Select((months, i) => (months / 12, yields.At(yields.Last, i))))
            .Line($"{yields.Last + step.Horizon}", maturities.Zip(curve.Yields, (months, yield) => (months / 12, yield)));
        yield return new(
            "forecast curve",
            $"The curve of {yields.Last}, and its forecast by {forecast.Name} {Words.Months(step.Horizon)} ahead.",
            chart
        );
    }

    /// <summary>Of the yield nearest to ten years.</summary>
    public IEnumerable<Figure> Fan()
    {
        var drawable = maturities
            .Index()
            .Where(maturity => _steps.Any(step => double.IsFinite(step.Curves[0]!.Yields[maturity.Index])))
            .ToArray();
        if (drawable.Length == 0)
        {
            yield break;
        }

        var (i, months) = drawable.MinBy(maturity => Math.Abs(maturity.Item - 120));
        var history = yields
            .Period.Months()
            .TakeLast(HistoryMonths)
            .Select(month => AcrossMaturities.Interpolate(yields.Maturities, yields.Row(month), months))
            .ToArray();
        var today = (Year: Chart.Year(yields.Last), Law: new YieldLaw(new([history[^1]], [0]), 0));
        var laws = _steps.Select(step => (Year: Chart.Year(yields.Last + step.Horizon), Law: new YieldLaw(step.Curves[0]!, i))).ToArray();
        var chart = WithBands(Chart.OverTime("yield (percent)"), [today, .. laws])
            .Path("observed", yields.Last - (history.Length - 1), history)
            .Line("forecast", laws.Zip(_steps, (law, step) => (law.Year, step.Curves[0]!.Yields[i])).Prepend((today.Year, history[^1])));
        yield return new("forecast fan", $"The yield at {Words.Months(months)}, forecast from {yields.Last} by {forecast.Name}.", chart);
    }

    private static Chart WithBands(Chart chart, (double Across, YieldLaw Law)[] points)
    {
        var known = Array.FindAll(points, point => double.IsFinite(point.Law.Band(90).Upper));
        IEnumerable<(double, double, double)> Band(double level) =>
            known.Select(point => (point.Across, point.Law.Band(level).Lower, point.Law.Band(level).Upper));
        return known.Length < 2 ? chart : chart.Band("90% band", Band(90), 50).Band("50% band", Band(50), 80);
    }
}
