using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>The days that a table's rows stand for.</summary>
internal sealed class SheetDates
{
    /// <summary>A month with this many dates is daily or weekly, whatever came before it.</summary>
    private const int FewestDays = 3;

    /// <remarks>Each month is judged by itself and those before, so that later rows do not make an earlier quote stale.</remarks>
    public SheetDates(DatedTable table)
    {
        var months = table.Rows.GroupBy(dated => dated.Month).OrderBy(rows => rows.Key);
        var (total, lastMonths) = (0, 0);
        foreach (var (earlier, rows) in months.Index())
        {
            var days = rows.DistinctBy(dated => dated.Day).Count();
            total += days;
            if (total >= 2 * (earlier + 1) || Math.Max(days, lastMonths) >= FewestDays)
            {
                DailyMonths.Add(rows.Key);
            }

            lastMonths = days;
        }
    }

    public HashSet<Month> DailyMonths { get; } = [];

    /// <summary>A monthly row without a day, or on the first, only names its month. It is known at that month's end.</summary>
    public DateOnly Of(Dated dated) =>
        QuoteCalendar.DayOf(dated.Month, dated.Day > (DailyMonths.Contains(dated.Month) ? 0 : 1) ? dated.Day : QuoteCalendar.LastDay);
}
