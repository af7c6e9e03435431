using System.Runtime.CompilerServices;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Adaptive;

/// <summary>A window's yields without gaps: a missing one moves as its neighbours do. A maturity is NaN until its first quote.</summary>
internal sealed class FilledCurves
{
    private readonly double[] _maturities;
    private readonly int[] _starts;

    /// <param name="histories">By maturity.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FilledCurves(double[] maturities, RecentVolatility[] histories)
    {
        _maturities = maturities;
        var columns = Array.ConvertAll(histories, history => history.Cleaned);
        Columns = Array.ConvertAll(columns, column => (double[])column.Clone());
        _starts = Array.ConvertAll(columns, column => Array.FindIndex(column, double.IsFinite) is >= 0 and var t ? t : column.Length);
        var (changes, earlier) = (new double[maturities.Length], new double[maturities.Length]);
        for (var t = 1; t < Months; t++)
        {
            (changes, earlier) = (earlier, changes);
            for (var i = 0; i < changes.Length; i++)
            {
                changes[i] = columns[i][t] - Columns[i][t - 1];
            }

            for (var i = 0; i < changes.Length; i++)
            {
                if (t > _starts[i] && double.IsNaN(columns[i][t]))
                {
                    Columns[i][t - 1] -= t > 1 ? LoneJump(earlier, i, histories[i].Blend(t - 2)) : 0;
                    Columns[i][t] = Columns[i][t - 1] + Beside(changes, i);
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

    /// <summary>How a maturity's neighbours changed; zero if none did.</summary>
    private double Beside(double[] changes, int maturity)
    {
        double[] others = [.. changes];
        others[maturity] = double.NaN;
        return AcrossMaturities.Interpolate(_maturities, others, _maturities[maturity]) is not double.NaN and var change ? change : 0;
    }

    /// <summary>No later quote shows the last one before a gap to be a spike, so its neighbours must. Zero if it is none.</summary>
    private double LoneJump(double[] changes, int maturity, double typical)
    {
        var jump = changes[maturity] - Beside(changes, maturity);
        return Math.Abs(jump) > RecentVolatility.SpikeSize * (double.IsNaN(typical) ? RecentVolatility.FirstGuess : typical) ? jump : 0;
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
