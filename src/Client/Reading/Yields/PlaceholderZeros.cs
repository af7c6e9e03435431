namespace Grid.Client.Reading.Yields;

/// <summary>Finds the exact zeros that stand for a missing yield. A true zero has yields near zero before, after or beside it.</summary>
internal static class PlaceholderZeros
{
    /// <summary>In percent.</summary>
    private const double NearZero = 0.5;

    /// <param name="curve">In percent, by ascending maturity, each with its quotes in order of date.</param>
    /// <returns>The quotes of each series that are placeholders.</returns>
    public static Quote[][] Find(QuotedSeries[] curve)
    {
        var zeroDays = curve
            .SelectMany(series => series.Quotes)
            .Where(quote => quote.Value == 0)
            .Select(quote => quote.Date.Ordinal)
            .ToHashSet();
        var beside = curve
            .SelectMany(series => series.Quotes, (series, quote) => (series.Maturity, Quote: quote))
            .Where(entry => entry.Quote.Value != 0 && zeroDays.Contains(entry.Quote.Date.Ordinal))
            .ToLookup(entry => entry.Quote.Date.Ordinal, entry => (entry.Maturity, entry.Quote.Value));
        return Array.ConvertAll(curve, series =>
            Runs(series.Quotes)
                .SelectMany(run =>
                {
                    // A series that is not yet published is zero through years of low yields as well, where no day could tell.
                    var found = Array.FindAll(run.Zeros, zero =>
                        IsPlaceholder(series.Maturity, run.Borders, [.. beside[zero.Date.Ordinal]])
                    );
                    return 4 * found.Length >= run.Zeros.Length ? run.Zeros : found;
                })
                .ToArray()
        );
    }

    private static IEnumerable<(Quote[] Zeros, double[] Borders)> Runs(Quote[] quotes)
    {
        var start = Array.FindIndex(quotes, quote => quote.Value == 0);
        while (start >= 0)
        {
            var end = Array.FindIndex(quotes, start, quote => quote.Value != 0) is >= 0 and var next ? next : quotes.Length;
            int[] borders = [start - 1, end];
            yield return (quotes[start..end], [.. borders.Where(at => at >= 0 && at < quotes.Length).Select(at => quotes[at].Value)]);
            start = Array.FindIndex(quotes, end, quote => quote.Value == 0);
        }
    }

    /// <param name="borders">The series' own yields just before and after the run of zeros.</param>
    /// <param name="others">That day's other yields that are not zero.</param>
    private static bool IsPlaceholder(double maturity, double[] borders, (double Maturity, double Value)[] others)
    {
        (double Maturity, double Value)[] neighbours =
        [
            .. others.Where(other => other.Maturity <= maturity).TakeLast(1),
            .. others.Where(other => other.Maturity > maturity).Take(1),
        ];
        if (neighbours.Length == 0)
        {
            return borders.Length > 0 && borders.All(yield => Math.Abs(yield) >= NearZero);
        }

        if (neighbours.Any(other => Math.Abs(other.Value) < NearZero) || neighbours[0].Value * neighbours[^1].Value < 0)
        {
            return false;
        }

        // A curve rises from zero by at most a point, and by half a point more for each year. It does not fall back to zero.
        var isTooSteep = neighbours.All(other => Math.Abs(other.Value) > 1 + Math.Max(0, other.Maturity - maturity) / 24);
        var isDip = neighbours[0].Maturity < maturity && neighbours[0].Value > 0;
        return isTooSteep || isDip || (borders.Length > 0 && borders.All(yield => Math.Abs(yield) >= NearZero));
    }
}
