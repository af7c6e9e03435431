using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

/// <summary>The random walk as a yardstick, whether or not a study has it as a model.</summary>
internal static class NoChange
{
    /// <summary>A series' trace RMSPE as a ratio to the random walk's on the same forecasts, and the score of its bands.</summary>
    public static AccuracyCell Against(ForecastSeries series, YieldPanel actual) =>
        new AccuracyRows(new([series], Of(actual, series.Horizon), actual, targets: null)).Of(series).Last();

    /// <summary>Whether any ranked forecast has a lower trace RMSPE than the random walk.</summary>
    /// <param name="series">All at one horizon.</param>
    public static bool IsBeaten(IReadOnlyList<ForecastSeries> series, YieldPanel actual) =>
        new ComparedCells(series, Of(actual, series[0].Horizon), actual, targets: null)
            .Standings(null)
            .Any(standing => standing.Ratio < 1 - ComparedCells.Tie);

    private static ForecastSeries Of(YieldPanel actual, int horizon) =>
        new("", horizon, actual.First, [.. actual.Period.Months().Select(origin => new CurveForecast(actual.Row(origin).ToArray(), null))]);
}
