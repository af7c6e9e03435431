using Grid.Numerics.Algebra;
using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Significance;

/// <summary>
/// The two-sided test of equal expected loss of Diebold and Mariano (1995), with h − 1 autocovariances, the correction of
/// Harvey, Leybourne and Newbold (1997), and Student's t. The statistic is negative when the first losses are the smaller.
/// </summary>
public static class DieboldMariano
{
    /// <param name="bartlett">Whether to weigh lag k by 1 − k/h from the start. Otherwise that happens only if the variance is not positive.</param>
    public static TestOutcome Test(double[] losses, double[] benchmarkLosses, int horizon, bool bartlett = false)
    {
        var (differences, n) = (Dense.Along(losses, -1, benchmarkLosses), losses.Length);
        if (n <= horizon || differences.All(difference => difference == 0))
        {
            return n <= horizon ? TestOutcome.None("too few forecasts") : TestOutcome.Identical;
        }

        var mean = differences.Average();
        var centred = Array.ConvertAll(differences, difference => difference - mean);
        var variance =
            Enumerable
                .Range(0, horizon)
                .Sum(lag =>
                    (lag == 0 ? 1 : 2)
                    * (bartlett ? 1 - (double)lag / horizon : 1)
                    * Dense.Dot(centred.AsSpan(lag), centred.AsSpan(0, n - lag))
                )
            / n
            / n;
        if (!(variance > 0 && double.IsFinite(variance)))
        {
            return bartlett
                ? TestOutcome.None("the losses' difference has no finite, positive variance")
                : Test(losses, benchmarkLosses, horizon, bartlett: true);
        }

        var statistic = mean / Math.Sqrt(variance) * Math.Sqrt((n + 1 - 2 * horizon + horizon * (horizon - 1.0) / n) / n);
        return new(statistic, 2 * StudentT.CDF(0, 1, n - 1, -Math.Abs(statistic)), bartlett ? "Bartlett weights" : null);
    }
}
