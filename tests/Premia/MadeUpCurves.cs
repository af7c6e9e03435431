using Grid.Client;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;

namespace Grid.Tests.Premia;

/// <summary>Curves as smooth as a central bank publishes them, which is what the returns of neighbouring bonds need.</summary>
internal static class MadeUpCurves
{
    /// <summary>One model of each family, on <c>yields.csv</c>.</summary>
    public const string Study = """
        yields = { files = ["yields.csv"] }
        model = [
          { name = "acm", family = "acm", factors = 3 },
          { name = "shadow-rate", family = "shadow-rate" },
          { name = "arbitrage-free", family = "arbitrage-free" },
        ]
        """;

    /// <summary>From 1990-01 to 1996-06.</summary>
    public static YieldPanel Months { get; } = Smoothed(Samples.Yields(78));

    /// <summary>Weekdays from 1990-02-01 to 1996-06-12, on straight lines between the ends of those months.</summary>
    public static SortedDictionary<DateOnly, double[]> Days()
    {
        var days = new SortedDictionary<DateOnly, double[]>();
        for (var date = new DateOnly(1990, 2, 1); date <= new DateOnly(1996, 6, 12); date = date.AddDays(1))
        {
            var month = QuoteCalendar.MonthOf(date);
            var share = (double)date.Day / DateTime.DaysInMonth(date.Year, date.Month);
            if (date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
            {
                days[date] = [.. Months.Maturities.Select((_, i) => double.Lerp(Months.At(month - 1, i), Months.At(month, i), share))];
            }
        }

        return days;
    }

    public static string Csv(SortedDictionary<DateOnly, double[]> days, string? headings = null)
    {
        static string Cell(double value) => double.IsNaN(value) ? "" : FormattableString.Invariant($"{value:F6}");
        var lines = days.Select(day => $"{Words.Date(day.Key)},{string.Join(',', day.Value.Select(Cell))}\n");
        return $"date,{headings ?? string.Join(',', Months.Maturities.Select(Words.Tenor))}\n{string.Concat(lines)}";
    }

    private static YieldPanel Smoothed(YieldPanel yields)
    {
        var curves = CrossSection.Of(new()).Fit(yields);
        return yields.Map((t, i, yield) => Math.Round(yield - 0.8 * curves[t].Residuals[i], 4));
    }
}
