namespace Grid.Numerics.Curves;

/// <summary>
/// The range of a time-varying decay: curvature peaks between 1 and 360 months (Djodikromo 2016, section 2.4).
/// Each corner of the truncation is rounded by a parabola, so that the likelihood keeps a continuous gradient.
/// </summary>
public static class DecayBounds
{
    public const double Lower = 0.005;
    public const double Upper = 1.8;

    /// <summary>The half-width of a rounded corner, as a share of its bound.</summary>
    public const double Rounding = 0.1;

    /// <summary>
    /// The least decay of a sigma point. It lies below <see cref="Lower"/> so that close sigma points
    /// around a truncated state do not straddle a corner, which their huge weights would magnify.
    /// </summary>
    public const double SigmaPointFloor = Lower / 2;

    public static double Truncate(double decay) =>
        decay + SoftExcess(Lower - decay, Rounding * Lower) - SoftExcess(decay - Upper, Rounding * Upper);

    /// <summary>max(0, x), with a parabola between −width and width.</summary>
    private static double SoftExcess(double x, double width) =>
        x <= -width ? 0
        : x >= width ? x
        : (x + width) * (x + width) / (4 * width);
}
