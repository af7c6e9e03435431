using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

/// <summary>The random walk as a yardstick, whether or not a study has it as a model.</summary>
internal static class NoChange
{
    /// <summary>A series' trace RMSPE as a ratio to the random walk's on the same forecasts, and the score of its bands.</summary>
    public static AccuracyCell Against(ForecastSeries series, YieldPanel actual)
    {
        var curves = series.Origins().Months().Select(origin => new CurveForecast(actual.Row(origin).ToArray(), null));
        return Accuracy.Tabulate([series], series with { Curves = [.. curves] }, actual).Cells[^1];
    }
}
