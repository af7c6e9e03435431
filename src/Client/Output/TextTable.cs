using System.Globalization;
using System.Text;

namespace Grid.Client.Output;

/// <summary>Aligned columns for a terminal.</summary>
internal static class TextTable
{
    public const int Width = 100;
    private const string Gap = "  ";

    /// <summary>The rows that decide the columns' widths; later ones stream past, however many they are.</summary>
    private const int MeasuredRows = 5000;

    public static void Write(Listing listing, TextWriter output)
    {
        Wrap(listing.Title, output);
        var head = listing.Rows.Take(MeasuredRows).ToArray();
        var widths = listing
            .Columns.Select((name, column) => head.Select(row => Show(row[column]).Length).Append(name.Length).Max())
            .ToArray();
        var numeric = listing.Columns.Select((_, column) => head.Any(row => Listing.IsNumber(row[column]))).ToArray();

        // Marks hang to the right of their numbers, so that the digits stay in line.
        var marks = listing.Columns.Select((_, column) => head.Select(row => MarkLength(row[column])).DefaultIfEmpty().Max()).ToArray();
        widths =
        [
            .. widths.Select(
                (width, column) =>
                    head.Select(row => Show(row[column]).Length - MarkLength(row[column]) + marks[column]).Append(width).Max()
            ),
        ];
        foreach (var (index, block) in Blocks(widths, listing.Splits).Index())
        {
            output.Write(index > 0 ? "\n" : "");
            foreach (var row in (head.Length < MeasuredRows ? head : listing.Rows).Prepend(listing.Columns))
            {
                var cells = block.Select(column =>
                    numeric[column]
                        ? (
                            Show(row[column])
                            + new string(
                                ' ',
                                Math.Min(
                                    widths[column] - Math.Min(widths[column], Show(row[column]).Length),
                                    marks[column] - Math.Min(marks[column], MarkLength(row[column]))
                                )
                            )
                        ).PadLeft(widths[column])
                        : Show(row[column]).PadRight(widths[column])
                );
                output.Write(string.Join(Gap, cells).TrimEnd() + "\n");
            }
        }

        Array.ForEach(listing.Notes, note => Wrap(note, output));
    }

    /// <summary>The text without the characters that a terminal would obey or that reorder what follows.</summary>
    public static string Printable(string text) =>
        text.Any(IsHidden) ? string.Concat(text.Select(letter => IsHidden(letter) ? '\uFFFD' : letter)) : text;

    public static void Wrap(string? paragraph, TextWriter output)
    {
        var line = new StringBuilder();
        foreach (var word in Printable(paragraph ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > Width)
            {
                output.Write(line.Append('\n'));
                line.Clear();
            }

            line.Append(line.Length > 0 ? " " : "").Append(word);
        }

        output.Write(line.Length > 0 ? line.Append('\n') : line);
    }

    private static bool IsHidden(char letter) =>
        char.IsControl(letter) || (letter > 0x7F && char.GetUnicodeCategory(letter) == UnicodeCategory.Format);

    private static string Show(object? cell) => Printable(Listing.Display(cell));

    private static int MarkLength(object? cell) => cell is Rounded { Value: not double.NaN } rounded ? rounded.Mark.Length : 0;

    private static IEnumerable<List<int>> Blocks(int[] widths, bool split)
    {
        var block = new List<int> { 0 };
        for (var column = 1; column < widths.Length; column++)
        {
            if (split && block.Count > 1 && block.Sum(held => widths[held] + Gap.Length) + widths[column] > Width)
            {
                yield return block;
                block = [0];
            }

            block.Add(column);
        }

        yield return block;
    }
}
