using Grid.Numerics.Panels;

namespace Grid.Numerics.Curves;

/// <summary>A panel at other maturities, each month read off its own <see cref="CurveThroughQuotes"/>.</summary>
internal static class YieldInterpolation
{
    private const int FewestQuotes = 3;

    /// <summary>A curve is carried to the short end from a quote of at most this many months.</summary>
    private const double ShortReach = 24;

    /// <summary>A curve is carried to this multiple of its longest quote.</summary>
    private const double LongReach = 1.25;

    /// <summary>Exact where there is a quote, and NaN where the month's quotes are too few or too far away.</summary>
    public static YieldPanel At(YieldPanel yields, double[] maturities)
    {
        var values = new double[yields.Months * maturities.Length];
        for (var row = 0; row < yields.Months; row++)
        {
            var (quoted, quotes) = Quoted(yields, yields.First + row);
            var curve = quoted.Length >= FewestQuotes ? new CurveThroughQuotes(quoted, quotes) : null;
            foreach (var (column, maturity) in maturities.Index())
            {
                values[row * maturities.Length + column] =
                    Array.BinarySearch(quoted, maturity) is >= 0 and var own ? quotes[own]
                    : curve is not null && Reaches(quoted, maturity) ? curve.At(maturity)
                    : double.NaN;
            }
        }

        return new(yields.First, maturities, values);
    }

    /// <summary>The maturities that have a yield in a month, and those yields.</summary>
    public static (double[] Maturities, double[] Yields) Quoted(YieldPanel panel, Month month)
    {
        var row = panel.Row(month).ToArray();
        return ([.. panel.Maturities.Where((_, column) => !double.IsNaN(row[column]))], Array.FindAll(row, yield => !double.IsNaN(yield)));
    }

    private static bool Reaches(double[] quoted, double maturity) =>
        maturity < quoted[0] ? quoted[0] <= ShortReach : maturity <= LongReach * quoted[^1];
}
