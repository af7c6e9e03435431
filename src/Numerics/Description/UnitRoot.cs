using Grid.Numerics.Regression;
using Grid.Numerics.Significance;
using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Description;

public static class UnitRoot
{
    /// <summary>
    /// The augmented Dickey-Fuller t-statistic, with a constant. The lags minimise BIC on a common sample, up to Schwert's 12·(T/100)^¼.
    /// The p-value is MacKinnon's (1994) approximation.
    /// </summary>
    public static TestOutcome DickeyFuller(double[] series)
    {
        var changes = series.Select((value, t) => t > 0 ? value - series[t - 1] : double.NaN).ToArray();
        var most = (int)Math.Ceiling(12 * Math.Pow(series.Length / 100.0, 0.25));
        TimeRegression? Regress(double[] target, int lags) =>
            TimeRegression.Fit(target, [new(series, 1), .. Enumerable.Range(1, lags).Select(lag => new Lagged(changes, lag))]);
        if (Regress(changes, most) is not { } longest)
        {
            return TestOutcome.None("too few months");
        }

        var (common, count) = (
            changes.Zip(longest.Residuals, (change, residual) => change + 0 * residual).ToArray(),
            longest.Residuals.Count(double.IsFinite)
        );
        var best = Enumerable
            .Range(0, most + 1)
            .MinBy(lags =>
            {
                var residuals = Regress(common, lags)!.Residuals;
                return count * Math.Log(TimeRegression.MeanProduct(residuals, residuals) * (count - lags - 2)) + lags * Math.Log(count);
            });
        var fit = Regress(changes, best)!;
        var t = fit.Slopes[0] / fit.StandardErrors()[1];
        return !double.IsFinite(t)
            ? TestOutcome.None("the series never changes")
            : new(
                t,
                t switch
                {
                    > 2.74 => 1,
                    < -18.83 => 0,
                    <= -1.61 => Normal.CDF(0, 1, 2.1659 + t * (1.4412 + t * 0.038269)),
                    _ => Normal.CDF(0, 1, 1.7339 + t * (0.93202 + t * (-0.12745 - t * 0.010368))),
                }
            );
    }
}
