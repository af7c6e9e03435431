using Grid.Numerics.Algebra;

namespace Grid.Numerics.Significance;

/// <summary>
/// The two-sided test of equal expected loss of Diebold and Mariano (1995), with h − 1 autocovariances, the correction of
/// Harvey, Leybourne and Newbold (1997), and Student's t. The statistic is negative when the first losses are the smaller.
/// It rejects too often in short samples, for which <see cref="ForecastTests"/> has <see cref="TestSettings.Default"/>.
/// </summary>
public static class DieboldMariano
{
    /// <param name="bartlett">
    /// Whether to weigh lag k by 1 − k/h from the start. Otherwise that happens only if the variance is not positive.
    /// </param>
    public static TestOutcome Test(double[] losses, double[] benchmarkLosses, int horizon, bool bartlett = false)
    {
        if (losses.Length <= horizon)
        {
            return TestOutcome.None("too few forecasts");
        }

        var kernel = bartlett ? Kernel.Bartlett : Kernel.Rectangular;
        var test = new MeanTest(losses.Length, horizon, kernel, horizon - 1, smallSample: false) { Floor = 0 };
        var outcome = test.TwoSided(Dense.Along(losses, -1, benchmarkLosses));
        return bartlett ? outcome with { Remark = outcome.Remark ?? MeanTest.FellBack } : outcome;
    }
}
