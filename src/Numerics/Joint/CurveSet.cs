using System.Numerics;
using System.Runtime.CompilerServices;
using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;

namespace Grid.Numerics.Joint;

/// <summary>Something whose value follows from a curve, such as a spread or a portfolio's worth.</summary>
internal interface ICurveValue
{
    bool IsLinear(YieldKind kind);

    /// <summary>On each of the curves. NaN where a yield that it needs is missing.</summary>
    double[] On(CurveSet curves);
}

/// <summary>Several curves side by side, so that a value is worked out for all of them at once.</summary>
/// <param name="column">Gives the curves' yields at the position of a maturity.</param>
internal sealed class CurveSet(CurveNodes nodes, int count, Func<int, double[]> column)
{
    private const double LeastDiscount = 1e-6;

    private readonly double[]?[] _continuous = new double[nodes.Count][];

    /// <summary>Of par yields, by time.</summary>
    private Dictionary<double, (double[] Discounts, double[] Annuities)> Stripped => field ??= [];

    public int Count => count;

    public YieldKind Kind => nodes.Kind;

    public static CurveSet Of(CurveNodes nodes, double[] yields) => new(nodes, 1, i => [yields[i]]);

    /// <inheritdoc cref="CurveNodes.Named"/>
    public double[] Yields(double tenor) => Between(nodes.Named(tenor), column);

    /// <summary>The same as continuously compounded zero-coupon yields.</summary>
    public double[] Rates(double tenor) =>
        Kind.IsPar
            ? [.. Strip(tenor).Discounts.Zip(Yields(tenor), (price, own) => double.IsNaN(own) ? own : -1200 * Math.Log(price) / tenor)]
            : Between(nodes.Named(tenor), Continuous);

    /// <summary>Adds the present value of an amount that is due in so many months.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDiscounted(double[] sums, double amount, double tenor)
    {
        if (Kind.IsPar)
        {
            Dense.AddScaled(sums, amount, Strip(tenor).Discounts);
            return;
        }

        if (nodes.Anywhere(tenor) is not var (below, above, share, spread))
        {
            Array.Fill(sums, double.NaN);
            return;
        }

        var (shorter, longer) = (Continuous(below), Continuous(above));
        var (near, far) = (-tenor / 1200 * (1 - share), -tenor / 1200 * share);
        amount *= Math.Exp(-tenor / 1200 * spread);
        var k = 0;
        for (; k + Vector<double>.Count <= sums.Length; k += Vector<double>.Count)
        {
            var discounts = Vector.Exp(near * new Vector<double>(shorter, k) + far * new Vector<double>(longer, k));
            (new Vector<double>(sums, k) + amount * discounts).CopyTo(sums, k);
        }

        for (; k < sums.Length; k++)
        {
            sums[k] += amount * Math.Exp(near * shorter[k] + far * longer[k]);
        }
    }

    /// <summary>As <see cref="ParYields"/>, on a linear par curve: P = (1 − c·A)/(1 + c·δ), with A the earlier Σ δP.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Discounts, double[] Annuities) Strip(double tenor)
    {
        if (Stripped.TryGetValue(Math.Round(tenor, 8), out var known))
        {
            return known;
        }

        var period = 12.0 / (int)Kind.Compounding;
        var annuities = tenor > period + 1e-9 ? (double[])Strip(tenor - period).Annuities.Clone() : new double[count];
        var (discounts, accrual) = (Between(nodes.Anywhere(tenor), column), Math.Min(tenor, period) / 12);
        for (var k = 0; k < count; k++)
        {
            // A drawn par curve can be so steep that no positive price fits it.
            var coupon = discounts[k] / 100;
            discounts[k] = Math.Max(LeastDiscount, (1 - coupon * annuities[k]) / (1 + coupon * accrual));
            annuities[k] += accrual * discounts[k];
        }

        return Stripped[Math.Round(tenor, 8)] = (discounts, annuities);
    }

    private double[] Continuous(int i) =>
        _continuous[i] ??= Kind.Compounding == Compounding.Continuous
            ? column(i)
            : Array.ConvertAll(column(i), yield => Kind.Compounding.ToContinuous(yield));

    private double[] Between(CurveNodes.Bracket? bracket, Func<int, double[]> values)
    {
        var between = new double[count];
        if (bracket is var (below, above, share, spread))
        {
            Array.Fill(between, spread);
            Dense.AddScaled(between, 1 - share, values(below));
            Dense.AddScaled(between, share, values(above));
        }
        else
        {
            Array.Fill(between, double.NaN);
        }

        return between;
    }
}
