using Grid.Numerics.Algebra;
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
        double[]?[] weights = [];
        double[]? weighted = null;
        for (var row = 0; row < yields.Months; row++)
        {
            // The curve is linear in the quotes, so months that quote the same maturities share their weights.
            var (quoted, quotes) = Quoted(yields, yields.First + row);
            if (weighted is null || !quoted.AsSpan().SequenceEqual(weighted))
            {
                (weighted, weights) = (quoted, Weights(quoted, maturities));
            }

            for (var column = 0; column < maturities.Length; column++)
            {
                values[row * maturities.Length + column] = weights[column] is { } weight ? Dense.Dot(weight, quotes) : double.NaN;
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

    private static double[]?[] Weights(double[] quoted, double[] wanted)
    {
        double[] Unit(double maturity) => Array.ConvertAll(quoted, other => other == maturity ? 1.0 : 0.0);
        CurveThroughQuotes[]? basis = null;
        return Array.ConvertAll(wanted, maturity =>
        {
            if (quoted.Contains(maturity))
            {
                return Unit(maturity);
            }

            if (quoted.Length < FewestQuotes || !Reaches(quoted, maturity))
            {
                return null;
            }

            basis ??= Array.ConvertAll(quoted, one => new CurveThroughQuotes(quoted, Unit(one)));
            return Array.ConvertAll(basis, curve => curve.At(maturity));
        });
    }

    private static bool Reaches(double[] quoted, double maturity) =>
        maturity < quoted[0] ? quoted[0] <= ShortReach : maturity <= LongReach * quoted[^1];
}
