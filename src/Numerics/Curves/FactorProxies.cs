namespace Grid.Numerics.Curves;

/// <summary>Level y(long), slope y(short) − y(long) and curvature 2y(middle) − y(long) − y(short) (Diebold and Li 2006).</summary>
public static class FactorProxies
{
    public static IReadOnlyList<string> Names { get; } = ["level", "slope", "curvature"];

    /// <summary>The usual short, middle and long maturities. A panel that lacks one uses its nearest.</summary>
    public static IReadOnlyList<double> Maturities { get; } = [3, 24, 120];

    public static double[] Of(ReadOnlySpan<double> yields, double[] maturities)
    {
        int Nearest(int which) => Array.IndexOf(maturities, maturities.MinBy(maturity => Math.Abs(maturity - Maturities[which])));
        var (near, middle, far) = (yields[Nearest(0)], yields[Nearest(1)], yields[Nearest(2)]);
        return [far, near - far, 2 * middle - far - near];
    }
}
