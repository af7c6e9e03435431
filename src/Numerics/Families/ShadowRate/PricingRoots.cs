using Grid.Numerics.Families.Shared;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>
/// q₁ up to one, and q₂ at least <see cref="LeastGap"/> below it. As the roots meet, the first two states get the same loadings and their
/// variances run off to infinity, which is where Japan's curves would take them. Sines make each bound an ordinary optimum.
/// </summary>
internal sealed class PricingRoots : Constraint
{
    private const double LeastGap = 0.01;

    /// <summary>How far below its greatest value a root can go.</summary>
    private const double Width = 0.4;

    /// <summary>The angle per free coordinate.</summary>
    private const double Scale = 0.05;

    private const double Released = 0.02;

    public override int Size => 2;

    public static string[] Notes(ShadowCurve curve) =>
        new PricingRoots().IsOnBound([curve.SlowRoot, curve.FastRoot], 1)
            ? ["Its pricing roots are as close as they may be, so the model suits these curves poorly."]
            : [];

    public override void ToValues(ReadOnlySpan<double> free, Span<double> values)
    {
        values[0] = 1 - Distance(free[0]);
        values[1] = values[0] - LeastGap - Distance(free[1]);
    }

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free)
    {
        free[0] = Coordinate(1 - values[0]);
        free[1] = Coordinate(values[0] - LeastGap - values[1]);
    }

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient)
    {
        gradient[0] = -(gradient[0] + gradient[1]) * Slope(free[0]);
        gradient[1] *= -Slope(free[1]);
    }

    public override void Release(Span<double> free) => (free[0], free[1]) = (Math.Max(free[0], Released), Math.Max(free[1], Released));

    public override bool IsOnBound(ReadOnlySpan<double> values, int index) =>
        (index == 0 ? 1 - values[0] : values[0] - LeastGap - values[1]) < 1e-7;

    private static double Distance(double coordinate) => Width * Math.Pow(Math.Sin(Scale * coordinate), 2);

    private static double Slope(double coordinate) => Width * Scale * Math.Sin(2 * Scale * coordinate);

    private static double Coordinate(double distance) => Math.Asin(Math.Sqrt(Math.Clamp(distance / Width, 0, 1))) / Scale;
}
