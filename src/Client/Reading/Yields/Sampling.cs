using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>What a command makes of a last month that has not reached its end, unless the key <c>day</c> decides.</summary>
internal enum UnfinishedMonth
{
    /// <summary>It counts as a month, which suits a look at the data.</summary>
    Keep,

    /// <summary>It is left out, so that a backtest does not score it.</summary>
    Drop,

    /// <summary>Every month is sampled on the day of the last quote, so that each step is a month long.</summary>
    SetsTheDay,
}

/// <summary>The dates of some yields' rows.</summary>
/// <param name="Dates">Ascending and distinct.</param>
/// <param name="DailyMonths">Those in which the rows are daily or weekly.</param>
internal sealed record QuoteDates(DateOnly[] Dates, HashSet<Month> DailyMonths);

/// <summary>Which month each quote belongs to. A month takes its last quote up to its day, and after the day of the month before.</summary>
/// <param name="Day">Null for the ends of months.</param>
/// <param name="Until">Later quotes are left out.</param>
internal sealed record Sampling(int? Day = null, DateOnly? Until = null)
{
    /// <summary>A month may close with two holidays.</summary>
    private const int Holidays = 2;

    /// <summary>Rows that are typically this many days apart are weekly.</summary>
    private const int Weekly = 5;

    /// <summary>What the user must know of the sample's end, if anything.</summary>
    public string? Remark { get; init; }

    /// <summary>The date of the last row within the sample's end, even if it is left out.</summary>
    public DateOnly? LastQuote { get; init; }

    /// <summary>Whether the last quote is one of daily or weekly data.</summary>
    public bool IsDaily { get; init; }

    /// <param name="day">That of the key <c>day</c>.</param>
    public static Sampling For(QuoteDates rows, int? day, SampleEnd? end, UnfinishedMonth unfinished)
    {
        var sampling = new Sampling(day == QuoteCalendar.LastDay ? null : day, end?.Date);
        var reach = end is { } asked ? asked.Date ?? sampling.EndOf(asked.Month) : DateOnly.MaxValue;
        if (Array.FindAll(rows.Dates, date => date <= reach) is not [.., var last] known)
        {
            return sampling;
        }

        var month = sampling.MonthOf(last);
        sampling = sampling with { LastQuote = last, IsDaily = rows.DailyMonths.Contains(QuoteCalendar.MonthOf(last)) };
        var goesOn = known.Length < rows.Dates.Length && reach >= sampling.EndOf(month);
        if (goesOn || sampling.Ends(month, known))
        {
            return sampling;
        }

        var before = sampling with { Until = sampling.EndOf(month - 1) };
        var quoted = $"the last month is unfinished: its last quote is of {Words.Date(last)}";
        return (day, unfinished, sampling.IsDaily) switch
        {
            (not null, _, _) => before with
            {
                Remark = $"with day = {day}, the quotes after {Words.Date(before.Until!.Value)} are left out",
            },
            (_, UnfinishedMonth.Keep, _) => sampling with { Remark = $"{quoted} (--to {month - 1} leaves it out)" },
            (_, UnfinishedMonth.SetsTheDay, true) => sampling with { Day = last.Day, Until = last },
            (_, _, true) => before with { Remark = $"{quoted}, so it is left out (--day {last.Day} samples every month on that day)" },
            _ => before with { Remark = $"{quoted}, so it is left out. To forecast from that day, give daily or weekly yields" },
        };
    }

    public Month MonthOf(DateOnly date) => QuoteCalendar.MonthOf(date) + (date.Day > Day ? 1 : 0);

    public DateOnly EndOf(Month month) => QuoteCalendar.DayOf(month, Day ?? QuoteCalendar.LastDay);

    /// <summary>By month, the last of the items that are dated in it.</summary>
    public Dictionary<Month, T> Last<T>(IEnumerable<T> items, Func<T, DateOnly> dateOf)
    {
        var last = new Dictionary<Month, (DateOnly Date, T Item)>();
        foreach (var item in items)
        {
            var date = dateOf(item);
            if (!(date > Until) && (!last.TryGetValue(MonthOf(date), out var held) || held.Date < date))
            {
                last[MonthOf(date)] = (date, item);
            }
        }

        return last.ToDictionary(entry => entry.Key, entry => entry.Value.Item);
    }

    /// <summary>Whether no further row is due in the month of the last one.</summary>
    private bool Ends(Month month, DateOnly[] dates)
    {
        var (last, earlier) = (dates[^1], dates[Math.Max(0, dates.Length - 7)..^1]);
        if (!IsDaily && Day is null)
        {
            // Only in a file of month ends can a row be early.
            return QuoteCalendar.IsNearEnd(last) || earlier.Length == 0 || !earlier.All(QuoteCalendar.IsNearEnd);
        }

        var gaps = earlier.Zip(dates[^earlier.Length..], (from, to) => to.DayNumber - from.DayNumber).Order().ToArray();
        var isWeekly = gaps.Length > 0 && gaps[gaps.Length / 2] >= Weekly;
        return isWeekly ? last.AddDays(7) > EndOf(month) : QuoteCalendar.Weekdays(last, EndOf(month)) <= Holidays;
    }
}
