using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Cells;

/// <summary>A row of trimmed cells and the line of the file that it starts on.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The rows of a text file or of one sheet of a workbook, without the empty ones.</summary>
/// <param name="Title">A sheet's name; null for a text file.</param>
internal sealed record Sheet(string File, string? Title, IReadOnlyList<Row> Rows)
{
    /// <summary>Whether runs of spaces separate the cells, so that an empty cell leaves no trace.</summary>
    public bool SpaceSeparated { get; init; }

    public string Name => Title is null ? File : $"{File}, sheet '{Title}'";

    public RefusedException Fault(string cause) => new($"{Name}: {cause}");

    public RefusedException Fault(int line, string cause) => new($"{Name}, {(Title is null ? "line" : "row")} {line}: {cause}");

    /// <summary>A cell as a message quotes it.</summary>
    public static string Quote(string cell) => $"'{(cell.Length > 60 ? cell[..60] + "…" : cell)}'";
}

/// <summary>Gathers rows, and refuses a file as soon as it passes a limit.</summary>
internal sealed class RowCollector(string file)
{
    private const int MostShared = 50_000;

    private readonly HashSet<string> _shared = [];
    private int _rows;
    private int _cells;

    /// <summary>Of the workbooks so far.</summary>
    public double UnpackedBytes { get; set; }

    public void Add(List<Row> rows, int line, string[] cells)
    {
        _cells += cells.Length;
        var exceeded =
            ++_rows > Limits.Rows ? $"{Limits.Rows:N0} rows"
            : cells.Length > Limits.Columns ? $"{Limits.Columns:N0} columns"
            : _cells > Limits.Cells ? $"{Limits.Cells:N0} cells"
            : null;
        if (exceeded is not null)
        {
            throw new RefusedException(
                $"{file}, line {line}: the file has more than the limit of {exceeded}. Cut it down to the months and columns that you need."
            );
        }

        if (Array.Exists(cells, cell => cell.Length > 0))
        {
            rows.Add(new(line, Array.ConvertAll(cells, Share)));
        }
    }

    /// <summary>
    /// Short quotes such as 4.25 recur all the time. Keeping one copy of each spares the garbage collector most of a long file.
    /// </summary>
    private string Share(string cell)
    {
        if (cell.Length > 7)
        {
            return cell;
        }

        if (_shared.TryGetValue(cell, out var known))
        {
            return known;
        }

        if (_shared.Count < MostShared)
        {
            _shared.Add(cell);
        }

        return cell;
    }
}
