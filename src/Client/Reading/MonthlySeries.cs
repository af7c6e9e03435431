using Grid.Client.Reading.Cells;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading;

/// <summary>One value of a file, NaN if missing.</summary>
internal readonly record struct Quote(Dated Date, double Value);

internal static class MonthlySeries
{
    /// <summary>The quotes that are not missing, by <see cref="Dated.Ordinal"/>. A date may repeat only with the same value.</summary>
    public static Dictionary<int, Quote> ByDay(Sheet sheet, string label, IEnumerable<Quote> quotes)
    {
        var byDay = new Dictionary<int, Quote>();
        foreach (var quote in quotes.Where(quote => !double.IsNaN(quote.Value)))
        {
            if (!byDay.TryAdd(quote.Date.Ordinal, quote) && byDay[quote.Date.Ordinal] is var earlier && earlier.Value != quote.Value)
            {
                throw sheet.Fault(
                    quote.Date.Row.Line,
                    $"{Sheet.Quote(label)} has two values for {quote.Date}: "
                        + $"{quote.Value} here and {earlier.Value} on line {earlier.Date.Row.Line}. Remove one."
                );
            }
        }

        return byDay;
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

    /// <summary>Why a set of months is no monthly history over a period, or null if it is one.</summary>
    public static string? Gap(IReadOnlySet<Month> present, Period period)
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

        return absent.Length == 0
            ? null
            : $"there is no row for {absent[0]}{(absent.Length > 1 ? $" and {absent.Length - 1} more months" : "")}. "
                + "Add the row, with empty cells if the values are missing, or choose a sample without it (--from, --to).";
    }
}
