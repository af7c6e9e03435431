using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>The days that a table's rows stand for.</summary>
internal sealed class SheetDates
{
    /// <summary>A month with this many dates is daily or weekly, whatever came before it.</summary>
    private const int FewestDays = 3;

    /// <summary>The first business day of a month is never later.</summary>
    private const int FirstWeek = 7;

    /// <summary>Those in which a row on the first is a quote of that day.</summary>
    private readonly HashSet<Month> _datedMonths = [];

    /// <remarks>Each month is judged by itself and those before, so that later rows do not make an earlier quote stale.</remarks>
    public SheetDates(DatedTable table)
    {
        var months = table.Rows.GroupBy(dated => dated.Month).OrderBy(rows => rows.Key);
        var (total, lastMonths) = (0, 0);
        var lastDays = new List<int>();
        foreach (var (earlier, rows) in months.Index())
        {
            var days = rows.DistinctBy(dated => dated.Day).Count();
            total += days;
            if (total >= 2 * (earlier + 1) || Math.Max(days, lastMonths) >= FewestDays)
            {
                DailyMonths.Add(rows.Key);
            }

            if (DailyMonths.Contains(rows.Key) || lastDays is [.., > 1] || lastDays.TakeLast(12).Any(day => day is > 1 and <= FirstWeek))
            {
                _datedMonths.Add(rows.Key);
            }

            lastMonths = days;
            lastDays.Add(rows.Max(dated => dated.Day));
        }
    }

    public HashSet<Month> DailyMonths { get; } = [];

    /// <summary>
    /// A monthly row without a day only names its month, and is known at that month's end. So is one on the first, unless the rows
    /// before it have days of their own, as month ends and first business days do.
    /// </summary>
    public DateOnly Of(Dated dated) =>
        QuoteCalendar.DayOf(dated.Month, dated.Day > (_datedMonths.Contains(dated.Month) ? 0 : 1) ? dated.Day : QuoteCalendar.LastDay);
}
