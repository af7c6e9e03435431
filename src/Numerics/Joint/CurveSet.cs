using System.Numerics;
using System.Runtime.CompilerServices;
using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;

namespace Grid.Numerics.Joint;

/// <summary>Something whose value follows from a curve, such as a spread or a portfolio's worth.</summary>
internal interface ICurveValue
{
    bool IsLinear(Compounding compounding);

    /// <summary>On each of the curves. NaN where a yield that it needs is missing.</summary>
    double[] On(CurveSet curves);
}

/// <summary>Several curves side by side, so that a value is worked out for all of them at once.</summary>
/// <param name="column">Gives the curves' yields at the position of a maturity.</param>
internal sealed class CurveSet(CurveNodes nodes, int count, Func<int, double[]> column)
{
    private readonly double[]?[] _continuous = new double[nodes.Count][];

    public int Count => count;

    public Compounding Compounding => nodes.Compounding;

    public static CurveSet Of(CurveNodes nodes, double[] yields) => new(nodes, 1, i => [yields[i]]);

    /// <inheritdoc cref="CurveNodes.Named"/>
    public double[] Yields(double tenor) => Between(nodes.Named(tenor), column);

    /// <summary>The same, continuously compounded.</summary>
    public double[] Rates(double tenor) => Between(nodes.Named(tenor), Continuous);

    /// <summary>Adds the present value of an amount that is due in so many months.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDiscounted(double[] sums, double amount, double tenor)
    {
        if (nodes.Anywhere(tenor) is not var (below, above, share))
        {
            Array.Fill(sums, double.NaN);
            return;
        }

        var (shorter, longer) = (Continuous(below), Continuous(above));
        var (near, far) = (-tenor / 1200 * (1 - share), -tenor / 1200 * share);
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

    private double[] Continuous(int i) =>
        _continuous[i] ??= Compounding == Compounding.Continuous
            ? column(i)
            : Array.ConvertAll(column(i), yield => Compounding.ToContinuous(yield));

    private double[] Between(CurveNodes.Bracket? bracket, Func<int, double[]> values)
    {
        var between = new double[count];
        if (bracket is var (below, above, share))
        {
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
