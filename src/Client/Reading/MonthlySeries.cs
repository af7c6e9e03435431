using Grid.Client.Reading.Cells;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading;

/// <summary>One value of a file, NaN if missing.</summary>
internal readonly record struct Quote(Dated Date, double Value);

internal static class MonthlySeries
{
    private const int MostNamed = 12;

    /// <summary>
    /// By series, the quotes that are not missing, by <see cref="Dated.Ordinal"/>. A date may repeat with another value only if the
    /// table says which counts.
    /// </summary>
    /// <param name="remedy">Besides removing the rows.</param>
    public static Dictionary<int, Quote>[] ByDay(
        DatedTable table,
        IEnumerable<(string Label, IEnumerable<Quote> Quotes)> all,
        string remedy = ", or say which counts with --repeats last, --repeats first or --repeats mean"
    )
    {
        var clashes = new List<(string Label, Quote First, Quote Other)>();
        Dictionary<int, Quote> Of(string label, IEnumerable<Quote> quotes)
        {
            var (byDay, repeated) = (new Dictionary<int, Quote>(), new List<Quote>());
            repeated.AddRange(quotes.Where(quote => !double.IsNaN(quote.Value) && !byDay.TryAdd(quote.Date.Ordinal, quote)));
            foreach (var later in repeated.GroupBy(quote => quote.Date.Ordinal))
            {
                var first = byDay[later.Key];
                clashes.AddRange(later.Where(quote => quote.Value != first.Value).Take(1).Select(other => (label, first, other)));
                byDay[later.Key] = table.Repeats switch
                {
                    Repeats.Last => later.Last(),
                    Repeats.Mean => first with { Value = later.Prepend(first).Average(quote => quote.Value) },
                    _ => first,
                };
            }

            return byDay;
        }

        Dictionary<int, Quote>[] series = [.. all.Select(own => Of(own.Label, own.Quotes))];
        if (clashes.Count == 0 || table.Repeats is not null)
        {
            return series;
        }

        var (name, earlier, second) = clashes.MinBy(clash => clash.Other.Date.Row.Line);
        var dates = clashes.Select(clash => clash.Other.Date).DistinctBy(date => date.Ordinal).OrderBy(date => date.Ordinal).ToArray();
        var lines = clashes.Select(clash => clash.Other.Date.Row.Line).Distinct().Order().Select(line => $"{line}");
        throw table.Sheet.Fault(
            second.Date.Row.Line,
            $"{Sheet.Quote(name)} has two values for {second.Date}: "
                + $"{second.Value} here and {earlier.Value} on line {earlier.Date.Row.Line}. "
                + (clashes.Count == 1 ? "" : $"There are {clashes.Count:N0} such clashes from {dates[0]} to {dates[^1]}, ")
                + (clashes.Count == 1 ? "Remove one" : $"on lines {Words.Some(lines, MostNamed)}. Remove one of each")
                + $"{remedy}."
        );
    }

    /// <summary>Each month's last quote.</summary>
    public static Dictionary<Month, Quote> LastQuotes(IEnumerable<Quote> quotes)
    {
        var last = new Dictionary<Month, Quote>();
        foreach (var quote in quotes)
        {
            if (!last.TryGetValue(quote.Date.Month, out var held) || held.Date.Day < quote.Date.Day)
            {
                last[quote.Date.Month] = quote;
            }
        }

        return last;
    }

    /// <summary>"2015-04 to 2015-05, 2016-01".</summary>
    public static string Spans(IEnumerable<Month> months) => Words.Some(Runs(months).Select(Words.Span), MostNamed);

    /// <summary>The unbroken stretches of some ascending months.</summary>
    public static IEnumerable<Period> Runs(IEnumerable<Month> months) =>
        months.Index().GroupBy(month => month.Item.Index - month.Index, (_, run) => new Period(run.First().Item, run.Last().Item));

    /// <summary>Why a set of months is no monthly history over a period, or null if it is one.</summary>
    /// <param name="allowsFew">Whether a few months may have no row: a twentieth, or up to twelve if that is at most a fifth.</param>
    public static string? Gap(IReadOnlySet<Month> present, Period period, bool allowsFew)
    {
        if (period.Length > Limits.Months)
        {
            return $"the dates run from {period.From} to {period.To}, more than the limit of {Limits.Months} months. "
                + "Look for a mistyped year.";
        }

        var absent = period.Months().Where(month => !present.Contains(month)).ToArray();
        if (absent.Length > period.Length / 2)
        {
            return $"only {period.Length - absent.Length} of the {period.Length} months from {period.From} to {period.To} have a row; "
                + $"the first without is {absent[0]}. The data must be monthly or more frequent; look also for a mistyped year.";
        }

        if (absent.Length <= (allowsFew ? Math.Max(period.Length / 20, Math.Min(12, period.Length / 5)) : 0))
        {
            return null;
        }

        var whole = Runs(period.Months().Where(present.Contains)).MaxBy(run => run.Length);
        return $"there is no row for {Spans(absent)}{(absent.Length > 1 ? $": {absent.Length} months in all" : "")}. "
            + "Add the rows, with empty cells if the values are missing"
            + (allowsFew ? $", or keep to the longest stretch without a gap: --from {whole.From} --to {whole.To}." : ".");
    }
}
