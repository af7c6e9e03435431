using System.Globalization;
using System.Text;

namespace Grid.Client.Output;

/// <summary>Aligned columns for a terminal.</summary>
internal sealed class TextTable
{
    /// <summary>For a file or a pipe, where only notes wrap and only tables that ask for it are split.</summary>
    private const int UsualWidth = 100;

    private const string Gap = "  ";

    /// <summary>The rows that decide the columns' widths; later ones stream past, however many they are.</summary>
    private const int MeasuredRows = 5000;

    /// <summary>A column of sentences is wrapped to no less than this.</summary>
    private const int NarrowestText = 24;

    private readonly Listing _listing;
    private readonly object?[][] _head;
    private readonly Column[] _columns;

    private TextTable(Listing listing)
    {
        _listing = listing;
        _head = [.. listing.Rows.Take(MeasuredRows)];
        _columns = [.. listing.Columns.Select(Measure)];
    }

    /// <param name="width">That of the screen; null if there is none.</param>
    public static void Write(Listing listing, TextWriter output, int? width)
    {
        Wrap(listing.Title, output, width);
        new TextTable(listing).WriteRows(output, width);
        Array.ForEach(listing.Notes, note => Wrap(note.Text, output, width));
    }

    /// <summary>Whether its columns stand side by side.</summary>
    public static bool Fits(Listing listing, int? width) => WidthOf(new TextTable(listing)._columns) <= (width ?? UsualWidth);

    /// <summary>In lines, with its title and notes.</summary>
    public static int Height(Listing listing, int? width)
    {
        using var text = new StringWriter();
        Write(listing, text, width);
        return text.ToString().Count('\n');
    }

    /// <summary>The text without the characters that a terminal would obey or that reorder what follows.</summary>
    public static string Printable(string text) =>
        text.Any(IsHidden) ? string.Concat(text.Select(letter => IsHidden(letter) ? '\uFFFD' : letter)) : text;

    public static void Wrap(string? paragraph, TextWriter output, int? width) =>
        Lines(Printable(paragraph ?? ""), Math.Min(width ?? UsualWidth, UsualWidth)).ForEach(line => output.Write(line + "\n"));

    /// <summary>Broken only between words, and so never inside a number.</summary>
    private static List<string> Lines(string text, int width)
    {
        var (lines, line) = (new List<string>(), new StringBuilder());
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                lines.Add(line.ToString());
                line.Clear();
            }

            line.Append(line.Length > 0 ? " " : "").Append(word);
        }

        return line.Length > 0 ? [.. lines, line.ToString()] : lines;
    }

    private static bool IsHidden(char letter) =>
        char.IsControl(letter) || (letter > 0x7F && char.GetUnicodeCategory(letter) == UnicodeCategory.Format);

    private static string Show(object? cell) => Printable(Listing.Display(cell));

    private static int MarkLength(object? cell) => cell is Rounded { Value: not double.NaN } rounded ? rounded.Mark.Length : 0;

    private static int WidthOf(IEnumerable<Column> columns) => columns.Sum(column => column.Width + Gap.Length) - Gap.Length;

    /// <summary>Each block repeats the first column.</summary>
    private static IEnumerable<Column[]> Blocks(Column[] columns, int width)
    {
        List<Column> block = [columns[0]];
        foreach (var column in columns[1..])
        {
            if (block.Count > 1 && WidthOf([.. block, column]) > width)
            {
                yield return [.. block];
                block = [columns[0]];
            }

            block.Add(column);
        }

        yield return [.. block];
    }

    /// <summary>Marks hang to the right of their numbers, so that the digits stay in line.</summary>
    private Column Measure(string name, int index)
    {
        var cells = Array.ConvertAll(_head, row => row[index]);
        var marks = cells.Select(MarkLength).DefaultIfEmpty().Max();
        var width = cells.Select(cell => Show(cell).Length - MarkLength(cell) + marks).Append(name.Length).Max();
        return new(index, width, cells.Any(Listing.IsNumber), marks);
    }

    private void WriteRows(TextWriter output, int? screen)
    {
        var blocks = screen is { } width ? Blocks(Narrowed(width), width) : _listing.Splits ? Blocks(_columns, UsualWidth) : [_columns];
        foreach (var (index, block) in blocks.Index())
        {
            output.Write(index > 0 ? "\n" : "");
            foreach (var row in (_head.Length < MeasuredRows ? _head : _listing.Rows).Prepend(_listing.Columns))
            {
                var cells = Array.ConvertAll(block, column => column.LinesOf(row[column.Index]));
                for (var line = 0; line < cells.Max(cell => cell.Count); line++)
                {
                    var texts = block.Select((column, k) => (cells[k].ElementAtOrDefault(line) ?? "").PadRight(column.Width));
                    output.Write(string.Join(Gap, texts).TrimEnd() + "\n");
                }
            }
        }
    }

    /// <summary>
    /// The widest columns of text wrap, as far as the table needs. In one that splits, they need only fit beside the first column.
    /// </summary>
    private Column[] Narrowed(int width)
    {
        var columns = _columns.ToArray();
        foreach (var wide in _columns.Where(column => !column.IsNumeric).OrderByDescending(column => column.Width))
        {
            var beside = _listing.Splits ? columns[..1] : columns;
            var room = width - WidthOf([.. beside.Where(other => other.Index != wide.Index), wide with { Width = 0 }]);
            var longestWord = _head.SelectMany(row => Show(row[wide.Index]).Split(' ')).Append("").Max(word => word.Length);
            var narrowed = Math.Max(room, Math.Max(NarrowestText, longestWord));
            columns[wide.Index] = narrowed < wide.Width ? wide with { Width = narrowed, Wraps = true } : wide;
        }

        return columns;
    }

    /// <param name="Marks">The length of the longest.</param>
    private sealed record Column(int Index, int Width, bool IsNumeric, int Marks, bool Wraps = false)
    {
        public List<string> LinesOf(object? cell)
        {
            var text = Show(cell);
            if (!IsNumeric)
            {
                return Wraps && text.Length > Width ? Lines(text, Width) : [text];
            }

            var hanging = Math.Clamp(Marks - MarkLength(cell), 0, Math.Max(0, Width - text.Length));
            return [(text + new string(' ', hanging)).PadLeft(Width)];
        }
    }
}
