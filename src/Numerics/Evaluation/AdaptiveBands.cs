using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

/// <summary>
/// The spread of a forecast's error: a unit that follows the yield's recent volatility, times the mean size in that unit
/// of the same model's errors that have come true. Nothing after an origin enters its band.
/// </summary>
internal static class AdaptiveBands
{
    /// <summary>The errors that count came true in this many months up to the origin.</summary>
    public const int Memory = 120;

    /// <summary>The mean starts as if this many errors had been h^0.1 units, which is about the random walk's record.</summary>
    private const double PriorErrors = 36;

    /// <summary>In units. A faulty quote or an exploded forecast then widens later bands only a little.</summary>
    private const double LargestError = 10;

    /// <summary>The whole curve's share in one maturity's unit.</summary>
    private const double CurveShare = 0.3;

    private const double NeighbourWidth = 1;

    /// <summary>By origin of the series and maturity, the standard deviation of the error.</summary>
    /// <param name="actual">At the maturities of the series, from the first month of the sample.</param>
    public static double[][] Deviations(ForecastSeries series, YieldPanel actual)
    {
        var volatility = actual.Maturities.Select((_, i) => RecentVolatility.Of(actual.Column(i))).ToArray();
        var neighbours = AcrossMaturities.Neighbours(actual.Maturities, NeighbourWidth);
        var (origins, horizon) = (series.Origins().Months().ToArray(), series.Horizon);
        var units = Array.ConvertAll(origins, origin => Units(series, origin, actual, volatility));
        var sizes = origins.Select((origin, k) => ErrorSizes(series, origin, actual, units[k], neighbours)).ToArray();
        var prior = PriorErrors * Math.Pow(horizon, 0.1);
        var deviations = new double[origins.Length][];
        for (var k = 0; k < origins.Length; k++)
        {
            var (sums, count) = (new double[actual.Maturities.Length], 0);
            for (var past = Math.Max(0, k - horizon - Memory + 1); past <= k - horizon; past++)
            {
                if (sizes[past] is { } known)
                {
                    Dense.AddScaled(sums, 1, known);
                    count++;
                }
            }

            deviations[k] = [.. units[k].Zip(sums, (unit, sum) => unit * (sum + prior) / (count + PriorErrors) / UnitLaw.Fat.MeanAbsolute)];
        }

        return deviations;
    }

    /// <summary>
    /// √(h·v² + d²), for a typical monthly change v and the forecast's distance d from today's yield: a move that is foretold and
    /// does not come is an error too. Longer horizons lean more on the slow average.
    /// </summary>
    private static double[] Units(ForecastSeries series, Month origin, YieldPanel actual, RecentVolatility[] volatility)
    {
        var fastShare = 0.6 * Math.Pow(series.Horizon, -0.2);
        var own = Array.ConvertAll(volatility, recent => recent.Blend(origin - actual.First, fastShare));
        var curve = own.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        var units = new double[own.Length];
        foreach (var (i, maturity) in actual.Maturities.Index())
        {
            var recent = double.IsNaN(own[i]) ? AcrossMaturities.Interpolate(actual.Maturities, own, maturity) : own[i];
            var typical = curve * Math.Pow(recent / curve, 1 - CurveShare);
            var distance = (series.At(origin)?.Yields[i] ?? double.NaN) - actual.At(origin, i);
            units[i] = double.Hypot(Math.Sqrt(series.Horizon) * typical, double.IsNaN(distance) ? 0 : distance);
        }

        return units;
    }

    /// <summary>One origin's absolute errors in units, averaged over neighbouring maturities. Null if it has none.</summary>
    private static double[]? ErrorSizes(ForecastSeries series, Month origin, YieldPanel actual, double[] units, double[][] neighbours)
    {
        var (sizes, seen) = (new double[units.Length], new double[units.Length]);
        for (var i = 0; i < units.Length; i++)
        {
            var size = Math.Abs(series.Error(origin, i, actual)) / units[i];
            (sizes[i], seen[i]) = double.IsNaN(size) ? (0, 0) : (Math.Min(size, LargestError), 1);
        }

        return seen.Contains(1) ? Array.ConvertAll(neighbours, weights => Dense.Dot(weights, sizes) / Dense.Dot(weights, seen)) : null;
    }
}
