using Grid.Numerics.Algebra;

namespace Grid.Numerics.Significance;

/// <summary>
/// The weights w(k) that a variance of a mean gives the autocovariances, V = Σ w(|k|)·γ(k)/n, and what they do to a test on n forecasts.
/// </summary>
/// <param name="weights">From lag zero on.</param>
internal sealed class LagWindow(double[] weights)
{
    /// <param name="lags">The last lag with a weight.</param>
    public static LagWindow Of(Kernel kernel, int lags) =>
        new([.. Enumerable.Range(0, lags + 1).Select(lag => Weight(kernel, lag / (lags + 1.0)))]);

    /// <summary>The weights behind the variance of a stationary bootstrap's means (Politis and Romano 1994, lemma 1).</summary>
    public static LagWindow OfBootstrap(int count, double meanBlock) =>
        new([.. Enumerable.Range(0, count).Select(lag => (1 - (double)lag / count) * Math.Pow(1 - 1 / meanBlock, lag))]);

    public double VarianceOfMean(double[] series)
    {
        var (mean, count, sum) = (series.Average(), series.Length, 0.0);
        var centred = Array.ConvertAll(series, value => value - mean);
        for (var lag = 0; lag < Math.Min(weights.Length, count); lag++)
        {
            sum += (lag == 0 ? 1 : 2) * weights[lag] * Dense.Dot(centred.AsSpan(lag), centred.AsSpan(0, count - lag));
        }

        return sum / count / count;
    }

    /// <summary>
    /// V over the true variance is about Share·χ²(Degrees)/Degrees when the series overlaps as a random walk's h-month errors do.
    /// V sums the periodogram at ω = 2πj/n, j = 1…n − 1, with the weights W(ω) = Σ w(|k|)·cos kω. Those ordinates have means in
    /// proportion to f(ω) = (sin(hω/2)/(h·sin(ω/2)))², so Share = ΣWf/n and, by Satterthwaite's rule, Degrees = (ΣWf)²/Σ(Wf)².
    /// </summary>
    public (double Share, double Degrees) Law(int count, int horizon)
    {
        var (sum, squares) = (0.0, 0.0);
        for (var j = 1; j < count; j++)
        {
            var (frequency, window) = (2 * Math.PI * j / count, weights[0]);
            for (var lag = 1; lag < Math.Min(weights.Length, count); lag++)
            {
                window += 2 * weights[lag] * Math.Cos(lag * frequency);
            }

            var term = window * Math.Pow(Math.Sin(horizon * frequency / 2) / (horizon * Math.Sin(frequency / 2)), 2);
            sum += term;
            squares += term * term;
        }

        return (sum / count, sum * sum / squares);
    }

    private static double Weight(Kernel kernel, double x) =>
        kernel switch
        {
            Kernel.Bartlett => 1 - x,
            Kernel.Parzen => x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * Math.Pow(1 - x, 3),
            _ => 1,
        };
}
