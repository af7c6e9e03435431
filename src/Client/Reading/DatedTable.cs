using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading;

/// <summary>
/// The table inside a sheet: the rows that have a date, and the rows of labels above them. Titles and notes are passed over.
/// </summary>
internal sealed class DatedTable
{
    private const int MostHeaderRows = 12;
    private readonly char _decimalMark;

    /// <summary>The dated rows by column of dates. Most tables have one.</summary>
    private readonly SortedList<int, Dated[]> _blocks = [];

    private DatedTable(Sheet sheet, int dateColumn, ReadOptions options, bool isHistory)
    {
        (Sheet, DateColumn) = (sheet, dateColumn);
        Repeats = options.Repeats;
        var dateColumns = options.Long is null ? TableLayout.DateColumnsFrom(sheet, dateColumn) : [dateColumn];
        var first = dateColumns.Min(FirstDated);
        foreach (var column in dateColumns)
        {
            var dates = sheet
                .Rows.Skip(first)
                .Select(row => (Text: DateText.Parse(row[column]), Row: row))
                .Where(cell => cell.Text is not null);
            _blocks[column] = Reading.DateColumn.Resolve(
                sheet,
                [.. dates.Select(cell => (cell.Text!.Value, cell.Row))],
                column,
                options.DateOrder,
                Notes,
                isHistory
            );
        }

        Rows = _blocks[dateColumn];
        var dated = _blocks.Values.SelectMany(rows => rows).Select(date => date.Row).ToHashSet(ReferenceEqualityComparer.Instance);
        if (Rows.Length == 0)
        {
            throw sheet.Fault($"column {dateColumn + 1} holds no dates with numbers beside them.");
        }

        if (HasBlocks)
        {
            Notes.Add($"there are {_blocks.Count} columns of dates, and each dates the columns to its right");
        }

        Width = _blocks.Values.SelectMany(rows => rows).Max(date => date.Row.Cells.Length);
        Legend = new(
            first > 0 ? sheet.Rows[first - 1] : new(0, []),
            dateColumn,
            sheet.Rows.Where((row, at) => at != first - 1 && !dated.Contains(row))
        );
        Headers = [.. sheet.Rows.Take(first).Where(row => !Legend.Holds(row)).TakeLast(MostHeaderRows).Select(Align)];
        CheckUndated(sheet.Rows.Skip(Math.Max(0, first - 1)).Where(row => !dated.Contains(row)));
        CheckWidths();
        _decimalMark = options.DecimalMark is { } mark ? (mark == DecimalMark.Comma ? ',' : '.') : GuessDecimalMark();
    }

    public Sheet Sheet { get; }

    public int DateColumn { get; }

    public int Width { get; }

    /// <summary>Which of a date's several values counts. Null refuses them.</summary>
    public Repeats? Repeats { get; }

    /// <summary>The rows above the first date, the nearest last.</summary>
    public Row[] Headers { get; }

    public Dated[] Rows { get; }

    public Legend Legend { get; }

    /// <summary>Whether blocks of columns stand side by side, each with dates of its own.</summary>
    public bool HasBlocks => _blocks.Count > 1;

    /// <summary>Those of every block.</summary>
    public IEnumerable<Dated> AllRows => _blocks.Values.SelectMany(rows => rows);

    /// <summary>What was guessed.</summary>
    public List<string> Notes { get; } = [];

    public IEnumerable<int> OtherColumns => Enumerable.Range(0, Width).Where(column => !_blocks.ContainsKey(column));

    /// <summary>Null if the sheet has no run of dates with numbers beside them.</summary>
    /// <param name="isHistory">False for dates that need not follow each other month by month.</param>
    public static DatedTable? Find(Sheet sheet, ReadOptions options, bool isHistory = true)
    {
        if (options.Long is [var dates, ..])
        {
            return new(sheet, TableLayout.ColumnNamed(sheet, dates), options, isHistory);
        }

        sheet = TableLayout.DatesDownward(sheet);
        return TableLayout.DateColumnOf(sheet) is { } column ? new(sheet, TableLayout.DaysOf(sheet, column), options, isHistory) : null;
    }

    /// <summary>The rows under the dates that hold for a column.</summary>
    public Dated[] RowsOf(int column) => _blocks.LastOrDefault(block => block.Key < column).Value ?? Rows;

    /// <summary>NaN for a missing mark.</summary>
    public double Number(Row row, int column, string label)
    {
        var cell = row[column];
        if (NumberText.IsMissing(cell))
        {
            return double.NaN;
        }

        if (NumberText.TryParse(cell, _decimalMark, out var value))
        {
            return value;
        }

        var remedy = NumberText.LooksNumeric(cell)
            ? $" with '{_decimalMark}' as the decimal mark, which the rest of the file uses."
            : ". Correct it, or leave the cell empty if the value is missing.";
        throw Sheet.Fault(row.Line, $"{Sheet.Quote(cell)} in column {Sheet.Quote(label)} is not a number{remedy}");
    }

    /// <summary>Whether most of a column's filled cells are numbers.</summary>
    public bool IsNumeric(int column) =>
        RowsOf(column)
            .Select(dated => dated.Row[column])
            .Where(cell => !NumberText.IsMissing(cell))
            .Take(200)
            .Sum(cell => NumberText.LooksNumeric(cell) ? 1 : -1) > 0;

    /// <summary>A date in a title, as in "Downloaded, 2024-05-01", comes before the labels and has no values beside it.</summary>
    private int FirstDated(int column)
    {
        bool IsDated(Row row) => DateText.Parse(row[column]) is not null;
        var first = Sheet.Rows.TakeWhile(row => !IsDated(row) || Values(row) == 0).Count();
        while (first > 0 && IsDated(Sheet.Rows[first - 1]))
        {
            first--;
        }

        return first;
    }

    private int Values(Row row) => row.Cells.Where((cell, column) => column != DateColumn && NumberText.LooksNumeric(cell)).Count();

    /// <summary>Mends a header that has an empty cell too many at its start, or none over the dates.</summary>
    private Row Align(Row header)
    {
        var excess = header.Cells.Length - Width;
        var cells = header.Cells;
        if (Sheet.SpaceSeparated && excess > 0)
        {
            cells = TableLayout.JoinUnits(cells);
            excess = cells.Length - Width;
        }

        // A workbook's rows are cut after their last value, so their lengths say nothing.
        if (Sheet.Title is not null)
        {
            return header;
        }

        if (excess > 0 && cells[^1].Length > 0 && cells.Take(excess + 1).All(cell => cell.Length == 0))
        {
            return header with { Cells = cells[excess..] };
        }

        var lacksCorner = excess == -1 && DateColumn == 0 && MaturityLabel.Parse(cells[0]).Maturity is not null;
        return header with { Cells = lacksCorner ? ["", .. cells] : cells };
    }

    /// <summary>A row of values must not be lost for a mistyped date. Notes, totals and repeated headers are no such rows.</summary>
    private void CheckUndated(IEnumerable<Row> undated)
    {
        foreach (var row in undated)
        {
            if (IsOtherHeader(row))
            {
                throw Sheet.Fault(
                    row.Line,
                    "a second table with other columns starts here. Put each table in a file of its own, and pass them all."
                );
            }

            if (Values(row) == 0)
            {
                continue;
            }

            var cell = row[DateColumn];
            var amid = row.Line > Rows[0].Row.Line && row.Line < Rows[^1].Row.Line;
            var repeatsHeader = Headers.Any(header => header.Line != row.Line && header.Cells.SequenceEqual(Align(row).Cells));
            var mistyped = cell.Count(char.IsAsciiDigit) >= 4 && cell.Length < 20 && (amid || 2 * Values(row) >= Width - 1);
            if (!repeatsHeader && (mistyped || (amid && 2 * Values(row) >= Width - 1)))
            {
                throw Sheet.Fault(
                    row.Line,
                    cell.Length == 0
                        ? "the row has values but no date."
                        : $"{Sheet.Quote(cell)} is not a date. Write it like the others, or as YYYY-MM-DD."
                );
            }
        }
    }

    /// <summary>Files that were pasted together may not have the same columns.</summary>
    private bool IsOtherHeader(Row row) =>
        row.Line > Rows[0].Row.Line
        && row.Line < Rows[^1].Row.Line
        && Headers.Any(header => header[DateColumn] == row[DateColumn] && row[DateColumn].Length > 0)
        && !Headers.Any(header => Enumerable.Range(0, Width).All(column => header[column] == row[column]));

    private void CheckWidths()
    {
        var labelled = Headers.Length == 0 ? Width : Headers.Max(header => header.Cells.Length);
        foreach (var row in Rows.Select(dated => dated.Row))
        {
            var overflows = Sheet.Title is null && row.Cells.Skip(labelled).Any(NumberText.LooksNumeric);
            if (overflows || (Sheet.SpaceSeparated && row.Cells.Length > 1 && row.Cells.Length < Math.Min(Width, labelled)))
            {
                throw Sheet.Fault(
                    row.Line,
                    $"the row has {row.Cells.Length} cells where the header has {Math.Min(Width, labelled)}, "
                        + "so its values cannot be matched to columns. "
                        + (
                            overflows
                                ? "Look for a stray separator, or a decimal comma in a comma-separated file."
                                : "Write NA for a missing value."
                        )
                );
            }
        }
    }

    private char GuessDecimalMark()
    {
        var cells = Rows.SelectMany(dated => dated.Row.Cells.Where((_, column) => column != DateColumn));
        var votes = cells.Select(NumberText.DecimalMark).OfType<char>().Take(1000).Sum(mark => mark == ',' ? 1 : -1);

        // With no proof either way every comma is followed by three digits, and a file without any point is taken to be continental.
        var numbers = cells.Where(NumberText.LooksNumeric);
        if (votes > 0 || (votes == 0 && numbers.Any(cell => cell.Contains(',')) && !numbers.Any(cell => cell.Contains('.'))))
        {
            Notes.Add("the comma is read as the decimal mark (--decimal-mark)");
            return ',';
        }

        return '.';
    }
}
