using Grid.Numerics.Families.Shared;

namespace Grid.Numerics.Families.ArbitrageFree;

/// <summary>
/// A rate of reversion, least + scale·sinh²θ. Fast rates move in proportion, as under exp θ, but the bound is an ordinary point
/// from which a climb can return.
/// </summary>
internal sealed class Reversion : Constraint
{
    /// <summary>Nearer to zero a factor's mean would drift off, and Q be lost to rounding.</summary>
    private const double Least = 1e-3;

    private const double Scale = 0.1;
    private const double Released = 0.03;

    public override void ToValues(ReadOnlySpan<double> free, Span<double> values) =>
        values[0] = Least + Scale * Math.Pow(Math.Sinh(free[0]), 2);

    public override void ToFree(ReadOnlySpan<double> values, Span<double> free) =>
        free[0] = Math.Asinh(Math.Sqrt(Math.Max(0, values[0] - Least) / Scale));

    public override void PullBack(ReadOnlySpan<double> free, Span<double> gradient) => gradient[0] *= Scale * Math.Sinh(2 * free[0]);

    public override void Release(Span<double> free) => free[0] = Math.Max(free[0], Released);

    public override bool IsOnBound(ReadOnlySpan<double> values, int index) => values[0] < 1.01 * Least;
}
