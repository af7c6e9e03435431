using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Joint;

/// <summary>The maturities from which one month's curve is read.</summary>
/// <param name="known">By maturity, whether it has been quoted by that month.</param>
/// <param name="quoted">By maturity, whether it is quoted in that month.</param>
internal sealed class CurveNodes(double[] maturities, bool[] known, bool[] quoted, YieldKind kind)
{
    private readonly int[] _columns = [.. Enumerable.Range(0, maturities.Length).Where(i => quoted[i])];
    private readonly double[] _quoted = [.. maturities.Where((_, i) => quoted[i])];

    public YieldKind Kind => kind;

    /// <summary>
    /// By maturity, zero at the quotes, and beyond them any recent spread to the nearest. A curve that lacks its long end for a month
    /// then keeps its shape. Null for none.
    /// </summary>
    public double[]? Spreads { get; init; }

    public int Count => maturities.Length;

    /// <summary>A maturity such as a week is written with more or fewer decimals.</summary>
    public static bool AreSame(double maturity, double other) => Math.Abs(maturity - other) < 0.005;

    /// <summary>
    /// A maturity of the data stands for itself, even where it is missing. Any other lies between two quotes. Null beyond them.
    /// </summary>
    public Bracket? Named(double tenor) =>
        Array.FindIndex(maturities, maturity => AreSame(maturity, tenor)) is >= 0 and var i && known[i] ? new(i, i, 0)
        : _quoted is [var first, .., var last] && first < tenor && tenor < last ? Anywhere(tenor)
        : null;

    /// <summary>Linear between the month's quotes, and beyond them flat but for <see cref="Spreads"/>. Null if it has none.</summary>
    public Bracket? Anywhere(double tenor)
    {
        if (_quoted.Length == 0)
        {
            return null;
        }

        var found = Array.BinarySearch(_quoted, Math.Clamp(tenor, _quoted[0], _quoted[^1]));
        return found >= 0
            ? new(_columns[found], _columns[found], 0, Spreads is null ? 0 : AcrossMaturities.Interpolate(maturities, Spreads, tenor))
            : new(_columns[~found - 1], _columns[~found], (tenor - _quoted[~found - 1]) / (_quoted[~found] - _quoted[~found - 1]));
    }

    /// <summary>The positions of two maturities, the share of the way from the first to the second, and what is added.</summary>
    public readonly record struct Bracket(int Below, int Above, double Share, double Spread = 0);
}
