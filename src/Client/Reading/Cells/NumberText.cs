using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Cells;

/// <summary>Numbers and missing marks as publishers and spreadsheets write them.</summary>
internal static partial class NumberText
{
    private static readonly HashSet<string> MissingMarks = new(
        [
            "",
            ".",
            "..",
            "...",
            "…",
            "-",
            "--",
            "---",
            ":",
            "ND",
            "NC",
            "NA",
            "N/A",
            "N.A.",
            "n.a",
            "#N/A",
            "#NV",
            "#N/D",
            "NaN",
            "null",
            "none",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Bloomberg follows #N/A with a reason.</summary>
    public static bool IsMissing(string cell) =>
        (cell.Length <= 8 && MissingMarks.Contains(cell)) || cell.StartsWith("#N/A ", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool LooksNumeric(string cell) => TryParse(cell, '.', out _) || TryParse(cell, ',', out _);

    /// <summary>The decimal mark that a cell proves, or null if it would do with either, as 1,234 would.</summary>
    public static char? DecimalMark(string cell) =>
        cell.AsSpan().ContainsAny('.', ',')
            ? (TryParse(cell, '.', out _), TryParse(cell, ',', out _)) switch
            {
                (true, false) => '.',
                (false, true) => ',',
                _ => null,
            }
            : null;

    /// <summary>Allows a percent sign, brackets or a trailing sign for a minus, and thousands marks in their right places.</summary>
    public static bool TryParse(string cell, char decimalMark, out double value)
    {
        var text = cell.AsSpan().TrimStart('\'').TrimEnd('%').Trim();
        var sign = text is ['(', .., ')'] ? -1 : 1;
        text = sign < 0 ? text[1..^1].TrimEnd('%') : text;
        if (text is [_, .., '-'] && char.IsAsciiDigit(text[0]))
        {
            text = text[..^1];
            sign = -1;
        }

        var thousands = decimalMark == '.' ? ',' : '.';
        if (decimalMark != '.' || text.ContainsAny(thousands, ' ', '\''))
        {
            var parts = text.ToString().Split(decimalMark, 2);
            var whole = Grouped().IsMatch(parts[0])
                ? string.Concat(parts[0].Where(letter => letter is not ('.' or ',' or ' ' or '\'')))
                : parts[0];
            text =
                whole.Contains(thousands) ? ""
                : parts.Length == 1 ? whole
                : $"{whole}.{parts[1]}";
        }

        var parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
        value *= sign;
        return parsed;
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([., '][0-9]{3})+$")]
    private static partial Regex Grouped();
}
