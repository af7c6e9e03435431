using System.Globalization;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading;

/// <summary>A month, or one day of it.</summary>
internal readonly record struct SampleEnd(Month Month, int? Day = null)
{
    public const string Forms = "a month such as 1994-12, or a day such as 1994-12-20";

    public DateOnly? Date => Day is { } day ? QuoteCalendar.DayOf(Month, day) : null;

    public Month LastWholeMonth => Date < QuoteCalendar.DayOf(Month, QuoteCalendar.LastDay) ? Month - 1 : Month;

    public static implicit operator SampleEnd(Month month) => new(month);

    public static SampleEnd? Parse(string text)
    {
        if (DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out var date))
        {
            return new(QuoteCalendar.MonthOf(date), date.Day);
        }

        return Month.TryParse(text, out var month) ? new SampleEnd(month) : null;
    }

    public override string ToString() => Day is null ? $"{Month}" : $"{Month}-{Day:D2}";
}
