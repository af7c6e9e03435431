using Grid.Client.Reading.Cells;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading;

/// <summary>A row's month, and its day if the file gives one.</summary>
internal readonly record struct Dated(Month Month, int Day, Row Row)
{
    /// <summary>Rises with the date.</summary>
    public int Ordinal => 32 * Month.Index + Day;

    public override string ToString() => Day == 0 ? Month.ToString() : $"{Month}-{Day:D2}";
}

/// <summary>Settles what single dates leave open, from all the dates of a column.</summary>
internal static class DateColumn
{
    /// <param name="isHistory">False for dates that need not follow each other month by month.</param>
    public static Dated[] Resolve(
        Sheet sheet,
        IReadOnlyList<(DateText Text, Row Row)> cells,
        int column,
        DateOrder? order,
        ICollection<string> notes,
        bool isHistory = true
    )
    {
        if (cells.Any(cell => cell.Text.Year < 100))
        {
            notes.Add($"two-digit years are read as {DateTime.UtcNow.Year - 99} to {DateTime.UtcNow.Year}");
        }

        if (order is null && cells.Any(cell => cell.Text.OrderUnknown))
        {
            order = GuessOrder(sheet, [.. cells.Where(cell => cell.Text.OrderUnknown)], column, isHistory);
            notes.Add(UsualGuesses.OfDates(order.Value));
        }

        return
        [
            .. cells.Select(cell =>
                Settle(cell.Text, order) is { } date
                    ? new Dated(date.Month, date.Day, cell.Row)
                    : throw sheet.Fault(
                        cell.Row.Line,
                        $"{Sheet.Quote(cell.Row[column])} is no day of the calendar"
                            + (cell.Text.OrderUnknown ? " in the order of the other dates." : ".")
                    )
            ),
        ];
    }

    /// <summary>A number above 12 tells. Failing that, only one order may give months that follow each other.</summary>
    private static DateOrder GuessOrder(Sheet sheet, (DateText Text, Row Row)[] cells, int column, bool isHistory)
    {
        var (dayFirst, monthFirst) = (cells.Count(cell => cell.Text.Month > 12), cells.Count(cell => cell.Text.Day > 12));
        if (dayFirst + monthFirst > 0)
        {
            return dayFirst > monthFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
        }

        // Twelve days of January and the first days of twelve months look alike; over several years only the latter is a history.
        (int Months, int Span) Cover(DateOrder order)
        {
            var months = cells.Select(cell => Settle(cell.Text, order)!.Value.Month).ToHashSet();
            return (months.Count, months.Max() - months.Min() + 1);
        }

        var (byDay, byMonth) = (Cover(DateOrder.DayFirst), Cover(DateOrder.MonthFirst));
        var (dayFits, monthFits) = (2 * byDay.Months > byDay.Span, 2 * byMonth.Months > byMonth.Span);
        return (isHistory && dayFits != monthFits) || cells.All(cell => cell.Text.Month == cell.Text.Day)
            ? (dayFits ? DateOrder.DayFirst : DateOrder.MonthFirst)
            : throw sheet.Fault(
                cells[0].Row.Line,
                $"dates such as {Sheet.Quote(cells.First(cell => cell.Text.Month != cell.Text.Day).Row[column])} could have the day "
                    + "or the month first. Say which with --date-order day-first or month-first."
            );
    }

    private static (Month Month, int Day)? Settle(DateText text, DateOrder? order)
    {
        var (month, day) = text.OrderUnknown && order == DateOrder.DayFirst ? (text.Day, text.Month) : (text.Month, text.Day);
        var year = text.Year >= 100 ? text.Year : DateTime.UtcNow.Year - (DateTime.UtcNow.Year - text.Year) % 100;
        return month <= 12 && day <= DateTime.DaysInMonth(year, month) ? (Month.Of(year, month), day) : null;
    }
}
