using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Output;

/// <summary>Data as they were read.</summary>
internal static class PanelViews
{
    public static Listing Long(YieldPanel yields, QuoteCalendar calendar) =>
        new(
            ["date", "maturity", "yield", "as_of"],
            from row in Enumerable.Range(0, yields.Months)
            from column in Enumerable.Range(0, yields.Maturities.Length)
            where !double.IsNaN(yields[row, column])
            select new object?[] { yields.First + row, yields.Maturities[column], yields[row, column], calendar.Dates[row] }
        );

    public static Listing Long(MacroPanel macro) =>
        new(
            ["date", "series", "transformation", "value"],
            from series in macro.Series
            from value in series.Values.Index()
            where !double.IsNaN(value.Item)
            select new object?[] { macro.First + value.Index, series.Name, series.TransformationCode, value.Item }
        );

    public static Listing Summary(YieldPanel yields, QuoteCalendar calendar) =>
        new(
            ["maturity", "first", "last", "months", "gaps", "mean", "min", "max", "latest"],
            yields.Maturities.Select((maturity, column) => (object?[])[maturity, .. Describe(yields.First, yields.Column(column))])
        )
        {
            Title =
                $"Yields in percent from {yields.First} to {yields.Last} ({Words.Count(yields.Months, "month")}), at "
                + $"{yields.Maturities.Length} {(yields.Maturities.Length == 1 ? "maturity" : "maturities")} in months",
            Notes = [calendar.Averages ? Caveats.OnAverages : $"The latest quotes are of {Words.Date(calendar.Dates[^1])}."],
        };

    public static Listing Summary(MacroPanel macro) =>
        new(
            ["series", "code", "first", "last", "months", "gaps", "mean", "min", "max", "latest"],
            macro.Series.Select(series => (object?[])[series.Name, series.TransformationCode, .. Describe(macro.First, series.Values)])
        )
        {
            Title = $"{macro.Series.Length} macro series from {macro.First} to {macro.Last}, with their transformation codes",
        };

    private static object?[] Describe(Month start, double[] series)
    {
        var (first, last) = (Array.FindIndex(series, double.IsFinite), Array.FindLastIndex(series, double.IsFinite));
        var values = Array.FindAll(series, double.IsFinite);
        return
        [
            start + first,
            start + last,
            values.Length,
            last - first + 1 - values.Length,
            new Rounded(values.Mean(), 3),
            new Rounded(values.Min(), 3),
            new Rounded(values.Max(), 3),
            new Rounded(values[^1], 3),
        ];
    }
}
