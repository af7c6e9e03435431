using System.Globalization;

namespace Grid.Numerics.Panels;

/// <summary>The days behind a monthly panel: when each month was quoted, and which day a later month stands for.</summary>
/// <param name="Dates">By month of the panel, the date of its latest quote.</param>
public sealed record QuoteCalendar(Month First, DateOnly[] Dates)
{
    /// <summary>As a day of the month, it stands for the last.</summary>
    public const int LastDay = 31;

    /// <summary>The day on which daily or weekly quotes were sampled. Null for the ends of months, and for monthly files.</summary>
    public int? Day { get; init; }

    /// <summary>Whether the latest quotes come from daily or weekly data.</summary>
    public bool IsDaily { get; init; }

    /// <summary>Whether each yield is its month's average.</summary>
    public bool Averages { get; init; }

    /// <summary>For data that give no days.</summary>
    public static QuoteCalendar MonthEnds(Period sample) => new(sample.From, [.. sample.Months().Select(month => DayOf(month, LastDay))]);

    /// <summary>A month that is too short for the day gives its last.</summary>
    public static DateOnly DayOf(Month month, int day) =>
        new(month.Year, month.Number, Math.Min(day, CultureInfo.InvariantCulture.Calendar.GetDaysInMonth(month.Year, month.Number)));

    public static Month MonthOf(DateOnly date) => Month.Of(date.Year, date.Month);

    /// <summary>How many of the days after one date and up to another are Monday to Friday.</summary>
    public static int Weekdays(DateOnly after, DateOnly until) =>
        Enumerable
            .Range(after.DayNumber + 1, Math.Max(0, until.DayNumber - after.DayNumber))
            .Count(day => DateOnly.FromDayNumber(day).DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));

    /// <summary>In the last week of its month, where weekly quotes end it too.</summary>
    public static bool IsNearEnd(DateOnly date) => date.AddDays(7).Month != date.Month;

    /// <summary>Whether its dates are those of real quotes, and not just names of months.</summary>
    public bool HasDays() => IsDaily || Day is not null;

    public DateOnly AsOf(Month month) => Dates[month - First];

    /// <summary>The months whose quotes are from over a week before the <see cref="Day"/>, as those of month ends are.</summary>
    internal Month[] EarlyMonths() =>
        Day is { } day ? [.. Dates.Select((_, t) => First + t).Where(month => AsOf(month).AddDays(7) < DayOf(month, day))] : [];

    /// <summary>The date that a forecast is for. A monthly file may be dated in mid-month, and its targets then are too.</summary>
    public DateOnly Target(Month origin, int horizon)
    {
        var recent = Dates.AsSpan(0, origin - First + 1);
        var isMidMonth = !IsDaily && !recent[Math.Max(0, recent.Length - 3)..].ToArray().Any(IsNearEnd);
        return DayOf(origin + horizon, Day ?? (isMidMonth ? recent[^1].Day : LastDay));
    }

    /// <summary>The horizon of a later date: whole months, and the share of the next one's weekdays that have passed.</summary>
    public double MonthsAhead(Month origin, DateOnly date)
    {
        var whole = Math.Max(0, MonthOf(date) - origin - 1);
        while (Target(origin, whole + 1) <= date)
        {
            whole++;
        }

        var start = whole == 0 ? AsOf(origin) : Target(origin, whole);
        return whole + (double)Weekdays(start, date) / Weekdays(start, Target(origin, whole + 1));
    }
}
