using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Joint;

/// <summary>The mean squared error of probabilities (Brier 1950), and a rival's on the same forecasts. Lower is better.</summary>
internal readonly record struct BrierScore(double Own, double Rival)
{
    public static BrierScore Unknown { get; } = new(double.NaN, double.NaN);

    /// <summary>By maturity, and then their mean.</summary>
    /// <param name="common">The origins that count. Null for all that the series has.</param>
    public static BrierScore[] Against(
        ForecastSeries series,
        ForecastSeries rival,
        YieldPanel outcomes,
        Threshold threshold,
        Month[]? common = null
    )
    {
        var (own, other) = (CurveHistory.Probabilities(series, threshold), CurveHistory.Probabilities(rival, threshold));
        common ??= ComparedCells.CommonOrigins([own], own.Horizon, targets: null).Origins;
        var cells = new AccuracyRows(new([own], other, CurveHistory.Indicators(outcomes, threshold), (common, 0))).Of(own);
        return [.. cells.Select(cell => new BrierScore(Mean(cell.Rmspe, cell), Mean(cell.Benchmark.Rmspe, cell)))];
    }

    private static double Mean(double rmspe, AccuracyCell cell) => rmspe * rmspe / cell.Maturities;
}
