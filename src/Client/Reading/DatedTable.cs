using Grid.Client.Reading.Cells;

namespace Grid.Client.Reading;

/// <summary>The table inside a sheet: the rows that have a date, and the rows of labels above them. Titles and notes are passed over.</summary>
internal sealed class DatedTable
{
    private const int MostHeaderRows = 12;
    private readonly char _decimalMark;

    private DatedTable(Sheet sheet, int dateColumn, ReadOptions options)
    {
        (Sheet, DateColumn) = (sheet, dateColumn);
        var parsed = sheet.Rows.Select(row => (Text: DateText.Parse(row[dateColumn]), Row: row)).ToArray();

        // A date in a title, as in "Downloaded, 2024-05-01", comes before the labels and has no values beside it.
        var first = Array.FindIndex(parsed, cell => cell.Text is not null && Values(cell.Row) > 0);
        while (first > 0 && parsed[first - 1].Text is not null)
        {
            first--;
        }

        Rows = Reading.DateColumn.Resolve(
            sheet,
            [.. parsed.Skip(first).Where(cell => cell.Text is not null).Select(cell => (cell.Text!.Value, cell.Row))],
            dateColumn,
            options.DateOrder,
            Notes
        );
        Width = Rows.Max(dated => dated.Row.Cells.Length);
        Headers = [.. sheet.Rows.Take(first).TakeLast(MostHeaderRows).Select(Align)];
        CheckUndated(parsed.Skip(Math.Max(0, first - 1)).Where(cell => cell.Text is null).Select(cell => cell.Row));
        CheckWidths();
        _decimalMark = options.DecimalMark is { } mark ? (mark == DecimalMark.Comma ? ',' : '.') : GuessDecimalMark();
    }

    public Sheet Sheet { get; }

    public int DateColumn { get; }

    public int Width { get; }

    /// <summary>The rows above the first date, the nearest last.</summary>
    public Row[] Headers { get; }

    public Dated[] Rows { get; }

    /// <summary>What was guessed.</summary>
    public List<string> Notes { get; } = [];

    public IEnumerable<int> OtherColumns => Enumerable.Range(0, Width).Where(column => column != DateColumn);

    /// <summary>Null if the sheet has no run of dates with numbers beside them.</summary>
    public static DatedTable? Find(Sheet sheet, ReadOptions options)
    {
        sheet = TableLayout.DatesDownward(sheet);
        return TableLayout.DateColumnOf(sheet) is { } column ? new(sheet, column, options) : null;
    }

    /// <summary>NaN for a missing mark.</summary>
    public double Number(Row row, int column, string label) =>
        NumberText.IsMissing(row[column]) ? double.NaN
        : NumberText.TryParse(row[column], _decimalMark, out var value) ? value
        : throw Sheet.Fault(
            row.Line,
            $"{Sheet.Quote(row[column])} in column {Sheet.Quote(label)} is not a number"
                + (
                    NumberText.LooksNumeric(row[column])
                        ? $" with '{_decimalMark}' as the decimal mark, which the rest of the file uses."
                        : ". Correct it, or leave the cell empty if the value is missing."
                )
        );

    /// <summary>Whether most of a column's filled cells are numbers.</summary>
    public bool IsNumeric(int column) =>
        Rows.Select(dated => dated.Row[column])
            .Where(cell => !NumberText.IsMissing(cell))
            .Take(200)
            .Sum(cell => NumberText.LooksNumeric(cell) ? 1 : -1) > 0;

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
        var lacksCorner =
            excess == -1 && DateColumn == 0 && Sheet.Title is null && Yields.MaturityLabel.Parse(cells[0]).Maturity is not null;
        return header with
        {
            Cells =
                excess > 0 && Sheet.Title is null && cells[^1].Length > 0 && cells.Take(excess + 1).All(cell => cell.Length == 0)
                    ? cells[excess..]
                : lacksCorner ? ["", .. cells]
                : cells,
        };
    }

    /// <summary>A row of values must not be lost for a mistyped date. Notes, totals and repeated headers are no such rows.</summary>
    private void CheckUndated(IEnumerable<Row> undated)
    {
        foreach (var row in undated.Where(row => Values(row) > 0))
        {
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
                    $"the row has {row.Cells.Length} cells where the header has {Math.Min(Width, labelled)}, so its values cannot be matched to columns. "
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
