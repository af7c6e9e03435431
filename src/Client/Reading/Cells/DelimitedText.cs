using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Cells;

/// <summary>Splits text into cells at whichever separator turns the most of it into dates and numbers.</summary>
internal static partial class DelimitedText
{
    private const string Spaces = " ";
    private const int SampleRows = 200;
    private static readonly string[] Separators = [",", ";", "\t", "|", Spaces];

    public static Sheet Read(InputFile file, RowCollector collector)
    {
        CheckLines(file);

        // Splitting at spaces finds all that tabs do, and cuts labels too, so it must do clearly better.
        var separator = Separators.MaxBy(candidate =>
            Split(file, candidate, strict: false).Take(SampleRows).Sum(row => Score(row.Cells)) * (candidate == Spaces ? 0.98 : 1)
        )!;
        var rows = new List<Row>();
        foreach (var row in Split(file, separator, strict: true))
        {
            collector.Add(rows, row.Line, row.Cells);
        }

        return new(file.Name, null, rows) { SpaceSeparated = separator == Spaces };
    }

    /// <summary>
    /// Trims a cell, drops a terminal's colour codes, and gives full-width digits, hard spaces and minus signs their plain forms.
    /// </summary>
    public static string Clean(string cell)
    {
        cell = cell.Contains('\e') ? ColourCode().Replace(cell, "") : cell;
        return (Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(Plain))).Trim();
    }

    private static char Plain(char letter) =>
        letter switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
            '\u2212' or (>= '\u2010' and <= '\u2015') => '-',
            '\uFEFF' or '\u200B' => ' ',
            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
        };

    /// <summary>Only rows with a date or several values count: a decimal comma cut in two would otherwise pass for two numbers.</summary>
    private static int Score(string[] cells)
    {
        if (cells.Length < 2)
        {
            return 0;
        }

        // A date at the end of a title, as in "Exported: 2024-05-01", says little.
        var isTitle = DateText.Parse(cells[0]) is null && cells.Take(50).Count(cell => cell.Any(char.IsAsciiDigit)) == 1;
        return cells.Take(50).Sum(cell => Score(cell, isTitle ? 1 : 50));
    }

    private static int Score(string cell, int forDate) =>
        cell switch
        {
            _ when DateText.Parse(cell) is { IsNumber: false } => forDate,
            _ when NumberText.LooksNumeric(cell) => 1,
            _ => cell.AsSpan().ContainsAny(";\t|") ? -2 : 0,
        };

    private static IEnumerable<Row> Split(InputFile file, string separator, bool strict)
    {
        using var text = file.OpenText();
        if (separator == Spaces)
        {
            for (var line = 1; text.ReadLine() is { } content; line++)
            {
                yield return new(
                    line,
                    [.. Clean(content).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))]
                );
            }

            yield break;
        }

        using var parser = new CsvParser(
            text,
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = separator,
                BadDataFound = null,
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                MaxFieldSize = Limits.LineBytes,
            }
        );
        for (var line = 1; Advance(parser, file, line, strict); line = parser.RawRow + 1)
        {
            yield return new(line, Array.ConvertAll(parser.Record ?? [], Clean));
        }
    }

    private static bool Advance(CsvParser parser, InputFile file, int line, bool strict)
    {
        const int MostLinesInARow = 20;
        try
        {
            if (!parser.Read())
            {
                return false;
            }

            if (parser.RawRow == line || (parser.RawRow - line < MostLinesInARow && parser.RawRecord.Count('"') % 2 == 0))
            {
                return true;
            }
        }
        catch (MaxFieldSizeException)
        {
            // Lines are shorter than the limit, so this too is a quotation that runs on.
        }

        return strict
            ? throw new RefusedException($"{file.Name}, line {line}: a quotation mark opens here and does not close. Close or remove it.")
            : false;
    }

    private static void CheckLines(InputFile file)
    {
        using var text = file.OpenText();
        var (line, length) = (1, 0);
        for (int letter; (letter = text.Read()) >= 0;)
        {
            (line, length) = (line + (letter == '\n' ? 1 : 0), letter is '\n' or '\r' ? 0 : length + 1);
            if (length > Limits.LineBytes || letter == 0)
            {
                throw new RefusedException(
                    $"{file.Name}, line {line}: "
                        + (
                            letter == 0
                                ? "this is not text. The file must be CSV, plain text or an Excel workbook, "
                                    + "as it is or in one .gz or .zip file."
                                : $"the line is longer than the limit of {Limits.LineBytes:N0} characters."
                        )
                );
            }
        }
    }

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex ColourCode();
}
