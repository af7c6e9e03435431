using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

/// <summary>
/// The random walk as a yardstick, whether or not a study has it as a model. On monthly averages it is the <see cref="AveragedWalk"/>.
/// </summary>
internal static class NoChange
{
    /// <summary>A series' trace RMSPE as a ratio to the random walk's on the same forecasts, and the score of its bands.</summary>
    public static AccuracyCell Against(ForecastSeries series, YieldPanel actual, bool averages = false) =>
        Against(series, Of(actual, series.Horizon, averages), actual)[^1];

    /// <summary>By maturity and then for the trace, against a walk that is given.</summary>
    public static AccuracyCell[] Against(ForecastSeries series, ForecastSeries walk, YieldPanel outcomes) =>
        [.. new AccuracyRows(new([series], walk, outcomes, targets: null)).Of(series)];

    /// <summary>Whether any ranked forecast has a lower trace RMSPE than the random walk.</summary>
    /// <param name="series">All at one horizon.</param>
    public static bool IsBeaten(IReadOnlyList<ForecastSeries> series, YieldPanel actual, bool averages) =>
        new ComparedCells(series, Of(actual, series[0].Horizon, averages), actual, targets: null)
            .Standings(null)
            .Any(standing => standing.Ratio < 1 - ComparedCells.Tie);

    /// <summary>The averaged walk under a benchmark's name, with a forecast wherever that has one.</summary>
    public static ForecastSeries InPlaceOf(ForecastSeries benchmark, YieldPanel actual)
    {
        var fair = Of(actual, benchmark.Horizon, averages: true);
        CurveForecast? Replaced(CurveForecast? own, int k) =>
            own is null ? null : fair.At(benchmark.FirstOrigin + k)!.Without(i => double.IsNaN(own.Yields[i]));
        return benchmark with { Curves = [.. benchmark.Curves.Select(Replaced)] };
    }

    /// <summary>From every month of the sample, without bands.</summary>
    public static ForecastSeries Of(YieldPanel actual, int horizon, bool averages)
    {
        var innovations = averages ? actual.Maturities.Select((_, i) => AveragedWalk.Innovations(actual.Column(i))).ToArray() : null;
        double Forecast(int t, int i) => AveragedWalk.Forecast(actual[t, i], innovations?[i][t] ?? 0);
        CurveForecast Curve(int t) => new([.. actual.Maturities.Select((_, i) => Forecast(t, i))], null);
        return new("", horizon, actual.First, [.. Enumerable.Range(0, actual.Months).Select(Curve)]);
    }
}
