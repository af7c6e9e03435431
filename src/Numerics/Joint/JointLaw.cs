using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Joint;

/// <summary>A yield that is assumed, so many months after the origin.</summary>
internal readonly record struct GivenYield(int Horizon, double Maturity, double Yield);

/// <summary>
/// One law for all the yields that a model forecasts from an origin. Each keeps its forecast, bands and floor, and a
/// <see cref="Copula"/> joins them. Fat tails share one scale, so that without a floor the law is a multivariate Student's t.
/// </summary>
/// <param name="Maturities">Those of the forecasts.</param>
/// <param name="CurveAt">The forecast so many months ahead; null if there is none.</param>
internal sealed record JointLaw(CurveMoves Moves, Month Origin, double[] Maturities, Func<double, CurveForecast?> CurveAt)
{
    /// <summary>The path that the forecasts already assume, if any.</summary>
    public GivenYield[] Given { get; init; } = [];

    /// <summary>Null if there is no forecast at one of the horizons.</summary>
    /// <param name="horizons">Ascending and positive.</param>
    /// <param name="columns">The positions of some maturities, ascending.</param>
    public JointCells? Over(double[] horizons, int[] columns) =>
        Array.ConvertAll(horizons, horizon => CurveAt(horizon)) is var curves && curves.All(curve => curve is not null)
            ? new(this, horizons, columns, curves!)
            : null;
}
