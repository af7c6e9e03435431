using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>What is amiss with the last month's curve, in sentences for readers who do not run the command.</summary>
internal static class LatestQuotes
{
    private const int MostNamed = 8;
    private const int SettledMonths = 12;

    /// <param name="suspects">Of the last month.</param>
    /// <param name="dates">The days of that month's daily quotes, by maturity.</param>
    public static IEnumerable<string> Sentences(
        YieldPanel panel,
        SuspectQuote[] suspects,
        Treatment? treatment,
        Dictionary<double, DateOnly> dates
    )
    {
        var fate = treatment == Treatment.Missing ? "treated as missing" : "used as they stand";
        foreach (var same in suspects.GroupBy(quote => quote.IsWild, quote => $"{Words.Tenor(quote.Maturity)} ({quote.Value:0.###}%)"))
        {
            yield return $"Some of the latest quotes look {(same.Key ? "wild" : "stale")}, and are {fate}: {Words.Some(same, MostNamed)}.";
        }

        var (latest, named) = (dates.Values.DefaultIfEmpty().Max(), suspects.Select(quote => quote.Maturity).ToArray());
        var older = dates.Where(quote => quote.Value < latest && !named.Contains(quote.Key));
        foreach (var day in older.GroupBy(quote => quote.Value, quote => Words.Tenor(quote.Key)))
        {
            yield return $"The curve of {Words.Date(latest)} has the quotes of {Words.Date(day.Key)} at {Words.Some(day, MostNamed)}.";
        }

        if (panel.Maturities.Where((_, i) => double.IsNaN(panel.At(panel.Last, i))).Except(named).ToArray() is [_, ..] absent)
        {
            yield return $"The latest curve has no quote at {Words.Some(absent.Select(Words.Tenor), MostNamed)}. "
                + "Any figure there rests on older quotes and on the other maturities.";
        }

        bool IsNew(int i) => !double.IsNaN(panel.At(panel.Last, i)) && panel.Column(i).Count(double.IsFinite) < SettledMonths;
        if (panel.Months > 2 * SettledMonths && panel.Maturities.Where((_, i) => IsNew(i)).ToArray() is [_, ..] fresh)
        {
            yield return $"There are under {SettledMonths} months of quotes at {Words.Some(fresh.Select(Words.Tenor), MostNamed)}, "
                + "so bands and risk there rest on little, and may be far too small.";
        }
    }
}
