namespace Grid.Client.Reading.Yields;

/// <summary>Names suspect quotes one by one, or by spans if they are many, and says what became of them.</summary>
internal static class SuspectSentences
{
    private const int MostNamed = 20;

    /// <param name="suspects">By month.</param>
    public static string[] OfMonths(List<SuspectQuote> suspects, Treatment? treatment)
    {
        var named = suspects.Count <= MostNamed ? suspects.Select(quote => $"The yield of {quote}.") : Spans(suspects);
        return WithVerdict([.. named], Words.Count(suspects.Count, "suspect quote"), treatment);
    }

    public static string[] OfDays(string[] suspects, Treatment? treatment) =>
        WithVerdict(
            Array.ConvertAll(suspects, suspect => $"The yield of {suspect}."),
            Words.Count(suspects.Length, "suspect daily quote"),
            treatment
        );

    /// <summary>The maturities that are suspect in the same way over the same months share a sentence. The largest come first.</summary>
    private static IEnumerable<string> Spans(List<SuspectQuote> suspects) =>
        from series in suspects.GroupBy(quote => (quote.Maturity, quote.IsWild))
        from run in MonthlySeries.Runs(series.Select(quote => quote.Month))
        group series.First(quote => quote.Month == run.From) by (run, series.Key.IsWild) into same
        let count = same.Key.run.Length * same.Count()
        orderby count descending, same.Key.run.From
        let maturities = Words.Some(same.Select(quote => quote.Maturity).Order().Select(Words.Tenor), 8)
        select count == 1
            ? $"The yield of {same.First()}."
            : $"The {count:N0} yields of {Words.Span(same.Key.run)} at {maturities} are {(same.Key.IsWild ? "wild" : "stale")}. "
                + $"That of {same.First()}.";

    private static string[] WithVerdict(string[] sentences, string count, Treatment? treatment)
    {
        count += sentences.Length > MostNamed ? ", of which not all are named" : "";
        var verdict = treatment switch
        {
            Treatment.Missing => $"Treated as missing, in fits and as outcomes: {count}.",
            Treatment.Keep => $"Kept as read, as was asked: {count}.",
            _ => $"Kept as read: {count}. To treat such quotes as missing, "
                + "pass --suspect-quotes missing or set suspect_quotes = \"missing\".",
        };
        return sentences.Length == 0 ? [] : [.. sentences.Take(MostNamed), verdict];
    }
}
