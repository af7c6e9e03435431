namespace Grid.Numerics.Curves;

/// <summary>Level y(long), slope y(short) − y(long) and curvature 2y(middle) − y(long) − y(short) (Diebold and Li 2006).</summary>
public static class FactorProxies
{
    public static IReadOnlyList<string> Names { get; } = ["level", "slope", "curvature"];

    /// <summary>The usual short, middle and long maturities. A panel that lacks one uses its nearest.</summary>
    public static IReadOnlyList<double> Maturities { get; } = [3, 24, 120];

    /// <summary>The short, middle and long maturities that a panel's proxies use.</summary>
    public static double[] Among(double[] maturities) =>
        [.. Maturities.Select(usual => maturities.MinBy(maturity => Math.Abs(maturity - usual)))];

    public static double[] Of(ReadOnlySpan<double> yields, double[] maturities)
    {
        var at = Array.ConvertAll(Among(maturities), maturity => Array.IndexOf(maturities, maturity));
        var (near, middle, far) = (yields[at[0]], yields[at[1]], yields[at[2]]);
        return [far, near - far, 2 * middle - far - near];
    }
}
