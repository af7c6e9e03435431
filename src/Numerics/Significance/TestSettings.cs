namespace Grid.Numerics.Significance;

/// <summary>How a long-run variance weighs the autocovariances up to its last lag.</summary>
public enum Kernel
{
    /// <summary>All alike. They can cancel, and Bartlett's weights then take over.</summary>
    Rectangular = 0,

    Bartlett = 1,
    Parzen = 2,
}

/// <summary>
/// The conventions of the tests of accuracy. A new one has those of the literature, which reject too often in short samples;
/// <see cref="Default"/> holds its size. Blocks are mean lengths in months, and zero leaves the choice to the sample.
/// </summary>
public sealed record TestSettings(
    int Draws = 1000,
    double RealityBlock = 12,
    double SetBlock = 20,
    SetStatistic SetStatistic = SetStatistic.SemiQuadratic
)
{
    /// <summary>No test answers on fewer forecasts.</summary>
    internal const int FewestForecasts = 12;

    /// <summary>A sample must be this many times as long as the horizon, and as a block or a span of lags that was set.</summary>
    internal const int FewestSpans = 5;

    /// <summary>Those of a study that sets none.</summary>
    public static TestSettings Default { get; } = new(RealityBlock: 0, SetBlock: 0) { Kernel = Kernel.Bartlett, SmallSample = true };

    /// <summary>Of the Diebold-Mariano and Clark-West tests.</summary>
    public Kernel Kernel { get; init; }

    /// <summary>The last lag of the kernel. Null leaves it to the horizon and the sample.</summary>
    public int? Lags { get; init; }

    /// <summary>Whether critical values allow for the bias and the noise of a variance that is estimated from few forecasts.</summary>
    public bool SmallSample { get; init; }

    internal int ForecastsNeeded(AccuracyTest test, int horizon)
    {
        var span = test is AccuracyTest.RealityCheck or AccuracyTest.ModelConfidenceSet ? GivenBlock(test) : (Lags ?? 0) + 1;
        return Math.Max(FewestForecasts, (int)Math.Ceiling(FewestSpans * Math.Max(horizon, span)));
    }

    internal double BlockFor(AccuracyTest test, int count, int horizon) =>
        GivenBlock(test) > 0 ? GivenBlock(test) : Math.Max(horizon, Math.Sqrt(count));

    /// <summary>
    /// Errors overlap for h − 1 months, and under Clark and West's null that is all. Differences of loss may persist for longer,
    /// so their kernel reaches 1.3√n (Lazarus, Lewis, Stock and Watson 2018).
    /// </summary>
    internal int LagsFor(AccuracyTest test, int count, int horizon) =>
        Lags ?? Math.Max(horizon, WidensKernel(test) ? (int)(1.3 * Math.Sqrt(count)) : 1) - 1;

    internal bool WidensKernel(AccuracyTest test) => test == AccuracyTest.DieboldMariano && SmallSample && Kernel != Kernel.Rectangular;

    /// <summary>Zero if none was set.</summary>
    internal double GivenBlock(AccuracyTest test) => test == AccuracyTest.RealityCheck ? RealityBlock : SetBlock;
}
