using System.Runtime.CompilerServices;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Adaptive;

/// <summary>A window's yields without gaps: a missing one moves as its neighbours do. A maturity is NaN until its first quote.</summary>
internal sealed class FilledCurves
{
    private readonly double[] _maturities;
    private readonly int[] _starts;

    /// <param name="columns">By maturity and month.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FilledCurves(double[] maturities, double[][] columns)
    {
        (_maturities, Columns) = (maturities, Array.ConvertAll(columns, column => (double[])column.Clone()));
        _starts = Array.ConvertAll(columns, column => Array.FindIndex(column, double.IsFinite) is >= 0 and var t ? t : column.Length);
        var changes = new double[maturities.Length];
        for (var t = 1; t < Months; t++)
        {
            for (var i = 0; i < changes.Length; i++)
            {
                changes[i] = columns[i][t] - Columns[i][t - 1];
            }

            for (var i = 0; i < changes.Length; i++)
            {
                if (t > _starts[i] && double.IsNaN(columns[i][t]))
                {
                    var change = AcrossMaturities.Interpolate(maturities, changes, maturities[i]);
                    Columns[i][t] = Columns[i][t - 1] + (double.IsNaN(change) ? 0 : change);
                }
            }
        }
    }

    public double[][] Columns { get; }

    public int Months => Columns[0].Length;

    /// <summary>The path of the yield at any maturity: linear in maturity, also below the shortest, and flat beyond the longest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] At(double maturity)
    {
        var path = new double[Months];
        for (var t = 0; t < Months;)
        {
            // The same two maturities serve until another has its first quote.
            var (below, above, until) = Bracket(maturity, t);
            var share = below == above ? 0 : (maturity - _maturities[below]) / (_maturities[above] - _maturities[below]);
            for (; t < until; t++)
            {
                path[t] = Columns[below][t] + share * (Columns[above][t] - Columns[below][t]);
            }
        }

        return path;
    }

    private (int Below, int Above, int Until) Bracket(double maturity, int month)
    {
        var (below, above, until) = (-1, -1, Months);
        for (var i = 0; i < _starts.Length; i++)
        {
            if (_starts[i] > month)
            {
                until = Math.Min(until, _starts[i]);
            }
            else if (below < 0 || _maturities[i] <= maturity)
            {
                below = i;
            }
            else if (above < 0)
            {
                above = i;
            }
        }

        below = Math.Max(below, 0);
        return (below, above < 0 ? below : above, until);
    }
}
