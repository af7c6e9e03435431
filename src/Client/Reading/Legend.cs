using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading;

/// <summary>The rows above or below a table that say what the codes in its header stand for.</summary>
internal sealed partial class Legend
{
    private readonly Dictionary<string, string[]> _texts = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<Row> _rows = [];

    /// <param name="codes">The row of labels just above the data.</param>
    /// <param name="others">The rows that have no date.</param>
    public Legend(Row codes, int dateColumn, IEnumerable<Row> others)
    {
        var known = codes
            .Cells.Where((cell, column) => column != dateColumn && cell.Any(char.IsLetter))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var row in others)
        {
            // A code that stands over its own column is a second header.
            var cells = row.Cells.Where((cell, column) => cell.Length > 0 && (cell != codes[column] || column == dateColumn)).ToArray();
            if (cells is [var only] && Definition().Match(only) is { Success: true } definition)
            {
                cells = [definition.Groups[1].Value, definition.Groups[2].Value];
            }

            if (cells.Length > 1 && Array.FindAll(cells, known.Contains) is [var code] && !IsPlain(code))
            {
                _texts.TryAdd(code, Array.FindAll(cells, cell => cell != code));
                _rows.Add(row);
            }
        }
    }

    public bool Holds(Row row) => _rows.Contains(row);

    public string[] Of(string code) => _texts.GetValueOrDefault(code, []);

    /// <summary>A label such as "10Y" needs no legend, so a line that starts with it is a remark.</summary>
    private static bool IsPlain(string label) => MaturityLabel.Parse(label).Evidence == Evidence.Words;

    [GeneratedRegex(@"^[#* ]*([^\s:=]+)\s*[-:= ]\s*(\S.*)$")]
    private static partial Regex Definition();
}
