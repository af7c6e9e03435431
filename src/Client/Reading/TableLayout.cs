using System.Globalization;
using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading;

/// <summary>Finds where a sheet keeps its dates.</summary>
internal static partial class TableLayout
{
    private const int SampleRows = 400;
    private const int SampleColumns = 500;

    /// <summary>The sheet with its dates in one column, if it had them along a row or in parts.</summary>
    public static Sheet DatesDownward(Sheet sheet)
    {
        var inColumn = DateColumnOf(sheet) is { } column
            ? sheet.Rows.Take(SampleRows).Count(row => DateText.Parse(row[column]) is not null)
            : 0;
        var across = sheet
            .Rows.Take(20)
            .FirstOrDefault(row =>
                Dates(row.Cells.Take(SampleRows)) is var dates
                && dates > 2 * inColumn + 2
                && 2 * dates > Math.Min(SampleRows, row.Cells.Length)
            );
        return across is not null ? Transposed(sheet, across) : DateParts.Joined(sheet, hasDates: inColumn > 0) ?? sheet;
    }

    /// <summary>The first column that is mostly dates, with spelled-out dates preferred to bare numbers.</summary>
    public static int? DateColumnOf(Sheet sheet)
    {
        var sample = sheet
            .Rows.Take(SampleRows)
            .Concat(sheet.Rows.Skip(SampleRows).TakeLast(SampleRows))
            .Where(row => row.Cells.Any(NumberText.LooksNumeric))
            .ToArray();
        var (best, bestScore) = ((int?)null, 0.0);
        for (var column = 0; column < Math.Min(SampleColumns, sample.Select(row => row.Cells.Length).DefaultIfEmpty().Max()); column++)
        {
            var dates = sample
                .Where(row => row.Cells.Where((_, other) => other != column).Any(NumberText.LooksNumeric))
                .Select(row => DateText.Parse(row[column]))
                .OfType<DateText>()
                .ToArray();
            var distinct = dates.Distinct().Count() > 1 ? 1 : 0.5;
            var score = dates.Sum(date => date.IsNumber ? 0.75 : 1) * distinct;
            if (score > 1.2 * bestScore && 3 * dates.Length >= sample.Length - 4)
            {
                (best, bestScore) = (column, score);
            }

            if (bestScore > 0.7 * sample.Length && column >= 8)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// The column of days behind a column of months, as <c>grid data show</c> writes them, or else that column itself.
    /// Without its day, a quote of mid-month would pass for the month's end.
    /// </summary>
    public static int DaysOf(Sheet sheet, int months)
    {
        var headings = sheet.Rows.Take(SampleRows).Select(row => Array.FindIndex(row.Cells, AsOf().IsMatch));
        if (headings.FirstOrDefault(column => column >= 0, months) is var days && days == months)
        {
            return months;
        }

        var pairs = sheet
            .Rows.Select(row => (Month: DateText.Parse(row[months]), Day: DateText.Parse(row[days])))
            .Where(pair => pair.Month is not null)
            .Distinct()
            .ToArray();
        return pairs.All(pair => pair is ({ } month, { Day: > 0 } day) && IsDayOf(day, month)) ? days : months;
    }

    /// <summary>The column under a heading, or the one that #3 counts to.</summary>
    public static int ColumnNamed(Sheet sheet, string name)
    {
        if (name.StartsWith('#') && int.TryParse(name.AsSpan(1), CultureInfo.InvariantCulture, out var position) && position > 0)
        {
            return position - 1;
        }

        var top = sheet.Rows.Take(SampleRows).ToArray();
        var columns = top.Select(row => Array.FindIndex(row.Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase)));
        return columns.LastOrDefault(column => column >= 0, -1) is >= 0 and var found
            ? found
            : throw sheet.Fault(
                $"--long names the column {Sheet.Quote(name)}, which is not there. "
                    + $"The nearest is {Sheet.Quote(Words.Nearest(name, top.Take(30).SelectMany(row => row.Cells.Take(SampleColumns))))}."
            );
    }

    /// <summary>
    /// The columns of dates in a table of blocks side by side, as terminals write them: each has numbers to its left and right,
    /// and dates the columns up to the next. Numbers such as 2015.1 count as dates only under the first column's own heading.
    /// </summary>
    public static int[] DateColumnsFrom(Sheet sheet, int first)
    {
        var sample = sheet.Rows.Take(SampleRows).ToArray();
        var top = Array.FindIndex(sample, row =>
            DateText.Parse(row[first]) is not null && row.Cells.Skip(first + 1).Any(NumberText.LooksNumeric)
        );
        var (heading, rows) = (top > 0 ? sample[top - 1] : new(0, []), sample[Math.Max(0, top)..]);
        var (found, afterNumbers) = (new List<int> { first }, false);
        for (var column = first + 1; column < Math.Min(SampleColumns, rows.Max(row => row.Cells.Length)); column++)
        {
            var cells = rows.Select(row => row[column]).Where(cell => cell.Length > 0).Take(30).ToArray();
            var headedAlike = heading[first].Length > 0 && heading[column] == heading[first];
            var dates = cells.Distinct().Count(cell => DateText.Parse(cell) is not null && (headedAlike || !NumberText.LooksNumeric(cell)));
            var isDates = dates > 1 && dates > 0.8 * cells.Length && (headedAlike || !OtherDate().IsMatch(heading[column]));
            if (isDates && afterNumbers && rows.Any(row => NumberText.LooksNumeric(row[column + 1])))
            {
                found.Add(column);
            }

            afterNumbers = !isDates && (afterNumbers || cells.Any(NumberText.LooksNumeric));
        }

        return [.. found];
    }

    /// <summary>Puts labels such as "10 Yr" together again after a split at spaces.</summary>
    public static string[] JoinUnits(string[] cells)
    {
        var joined = new List<string>();
        foreach (var cell in cells)
        {
            if (
                joined.Count > 0
                && NumberText.LooksNumeric(joined[^1])
                && !cell.Any(char.IsAsciiDigit)
                && MaturityLabel.Parse($"1 {cell}").Maturity is not null
            )
            {
                joined[^1] += " " + cell;
            }
            else
            {
                joined.Add(cell);
            }
        }

        return [.. joined];
    }

    /// <summary>
    /// The month may be written as its last day, as R does. The date of a download or a release is no such day, as it comes later.
    /// </summary>
    private static bool IsDayOf(DateText day, DateText month)
    {
        var (number, ownDay) = month is { OrderUnknown: true, Month: > 12 } ? (month.Day, month.Month) : (month.Month, month.Day);
        var isInMonth = day.Month == number || (day.OrderUnknown && day.Day == number);
        return ownDay is 0 or >= 28 && day.Year % 100 == month.Year % 100 && isInMonth;
    }

    private static int Dates(IEnumerable<string> cells) => cells.Count(cell => DateText.Parse(cell) is not null);

    /// <summary>Every cell keeps the line of the row of dates, which is the nearest that a message can point.</summary>
    private static Sheet Transposed(Sheet sheet, Row dates)
    {
        var rows = sheet.Rows.SkipWhile(row => row != dates).Where(row => row.Cells.Length > 1).ToArray();
        if ((long)rows.Length * dates.Cells.Length > Limits.Cells)
        {
            throw sheet.Fault($"the table has more than the limit of {Limits.Cells:N0} cells.");
        }

        // Columns of labels may stand anywhere, and become the header.
        var turned = dates.Cells.Select((_, column) => new Row(dates.Line, Array.ConvertAll(rows, row => row[column])));
        static bool IsLabels(Row row) => DateText.Parse(row[0]) is null && !row.Cells.Any(NumberText.LooksNumeric);
        return sheet with { Rows = [.. turned.OrderByDescending(IsLabels)] };
    }

    [GeneratedRegex("^as[ _-]?of$", RegexOptions.IgnoreCase)]
    private static partial Regex AsOf();

    /// <summary>Dates that are not those of the observations.</summary>
    [GeneratedRegex("releas|publi|vintage|updat|revis|matur|expir|issue|settle|auction", RegexOptions.IgnoreCase)]
    private static partial Regex OtherDate();
}
