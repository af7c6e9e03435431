using Grid.Client.Output;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Commands;

/// <summary>The dates of <c>--on</c>: days, the ends of months, or the next end of a month, quarter or year.</summary>
internal static class TargetDates
{
    public const string Forms = "days such as 2026-06-30, months for their last day, or month-end, quarter-end and year-end";

    private static readonly Dictionary<string, int> Ends = new(StringComparer.OrdinalIgnoreCase)
    {
        ["month-end"] = 1,
        ["quarter-end"] = 3,
        ["year-end"] = 12,
    };

    /// <summary>Refuses a word that is no date, before any data are read.</summary>
    public static void Check(string[] words)
    {
        if (Array.Find(words, word => !Ends.ContainsKey(word) && SampleEnd.Parse(word) is null) is { } unknown)
        {
            throw new RefusedException($"--on needs {Forms}, not {Sheet.Quote(unknown)}.");
        }
    }

    /// <param name="today">The day that the sample is told to end on, which may be later than its quotes.</param>
    public static Target Of(string word, RunDefinition definition, DateOnly? today)
    {
        var asOf = definition.Dates().AsOf(definition.Yields.Last);
        var date = Ends.TryGetValue(word, out var months) ? NextEnd(today ?? asOf, months) : LastDay(SampleEnd.Parse(word)!.Value);
        if (date <= asOf)
        {
            throw new RefusedException(
                $"--on {word} is not after the latest quotes, of {Words.Date(asOf)}. Name a later date, or pass --to."
            );
        }

        if (QuoteCalendar.MonthOf(date) - definition.Yields.Last >= Limits.LongestHorizon)
        {
            throw new RefusedException($"--on {word} is not within the limit of {Limits.LongestHorizon} months.");
        }

        return definition.HoldsAverages() && date != LastDay(QuoteCalendar.MonthOf(date))
            ? throw new RefusedException(
                $"The yields are monthly averages, which say nothing of the day {word}. Name its month, or give daily yields."
            )
            : Target.On(definition, date);
    }

    private static DateOnly LastDay(SampleEnd end) => end.Date ?? QuoteCalendar.DayOf(end.Month, QuoteCalendar.LastDay);

    /// <summary>The first that is still a weekday or more away.</summary>
    private static DateOnly NextEnd(DateOnly today, int months)
    {
        var month = QuoteCalendar.MonthOf(today);
        while (month.Number % months != 0 || QuoteCalendar.Weekdays(today, LastDay(month)) == 0)
        {
            month += 1;
        }

        return LastDay(month);
    }
}
