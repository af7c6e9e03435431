using Grid.Numerics.Estimation;
using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Output;

/// <summary>Correlations of monthly series, each over the months that both have.</summary>
internal static class CorrelationViews
{
    public static double Between(double[] first, double[] second)
    {
        var pairs = first.Zip(second).Where(pair => double.IsFinite(pair.First + pair.Second)).ToArray();
        return pairs.Length < 3 ? double.NaN : Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second));
    }

    public static Listing Table(string heading, (object Name, double[] Values)[] rows, (object Name, double[] Values)[] columns)
    {
        object?[] Row((object Name, double[] Values) row) =>
            [row.Name, .. columns.Select(column => new Rounded(Between(row.Values, column.Values), 3))];
        return new([heading, .. columns.Select(column => Listing.Display(column.Name))], Array.ConvertAll(rows, Row)) { Splits = true };
    }

    /// <summary>A fit's filtered factors with each other, and with the proxies in the yields.</summary>
    /// <param name="yields">Over the fit's window at least.</param>
    public static Listing OfFactors(InSampleFit fit, YieldPanel yields)
    {
        var factors = Array.ConvertAll(fit.Paths, path => ((object)path.Name, path.Filtered));
        var proxies = SummaryViews.Proxies(yields.Slice(fit.Window)).Select(proxy => ((object)$"proxy.{proxy.Name}", proxy.Values));
        return Table("factor", factors, [.. factors, .. proxies]) with
        {
            Title = "Correlations of the factors with each other, and with their proxies in the yields",
        };
    }
}
