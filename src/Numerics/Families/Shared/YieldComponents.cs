using Grid.Numerics.Macro;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Shared;

/// <summary>The first principal components of a window's yields, from a block of months and maturities that has no gap.</summary>
/// <param name="Factors">
/// With mean zero and variance one, and NaN in the other months. There are fewer than <see cref="Count"/> if the yields span fewer.
/// </param>
/// <param name="Complete">The positions of the block's maturities.</param>
/// <param name="Months">The positions of its months.</param>
internal sealed record YieldComponents(double[][] Factors, int[] Complete, int[] Months)
{
    public const int Count = 3;

    /// <summary>Where gaps are scattered over all maturities, those with a yield in this share of the months are used.</summary>
    private const double LeastCoverage = 0.9;

    public static YieldComponents Of(YieldPanel yields)
    {
        var (complete, months) = Block(yields);
        var columns = complete.Select(i => Array.ConvertAll(months, t => yields[t, i]));
        var factors = PrincipalComponents.Of(columns, standardise: false).Factors.Take(Count);
        return new([.. factors.Select(factor => Spread(factor, months, yields.Months))], complete, months);
    }

    /// <summary>Values of some months as a series over all, with NaN in the others.</summary>
    public static double[] Spread(IEnumerable<double> values, int[] months, int length)
    {
        var series = new double[length];
        Array.Fill(series, double.NaN);
        foreach (var (t, value) in months.Zip(values))
        {
            series[t] = value;
        }

        return series;
    }

    /// <summary>Maturities give way first, and months only if that would leave too few of them.</summary>
    private static (int[] Maturities, int[] Months) Block(YieldPanel yields)
    {
        bool Has(int t, int i) => !double.IsNaN(yields[t, i]);
        int[] all = [.. Enumerable.Range(0, yields.Maturities.Length)];
        int[] quoted = [.. Enumerable.Range(0, yields.Months).Where(t => all.Any(i => Has(t, i)))];
        var complete = Array.FindAll(all, i => quoted.All(t => Has(t, i)));
        if (complete.Length >= Count)
        {
            return (complete, quoted);
        }

        var covered = Array.FindAll(all, i => Has(yields.Months - 1, i) && quoted.Count(t => Has(t, i)) >= LeastCoverage * quoted.Length);
        return (covered, Array.FindAll(quoted, t => covered.All(i => Has(t, i))));
    }
}
