using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;

namespace Grid.Client.Reading.Yields;

/// <summary>A column of a wide table, or the rows of a long table that share a label.</summary>
/// <param name="Labels">Its texts, the nearest to the data first.</param>
/// <param name="Caption">The text beside the label that gave the maturity, such as "years:".</param>
internal sealed partial record LabelledSeries(string[] Labels, MaturityLabel Meaning, string Caption, int Column, IReadOnlyList<Dated> Rows)
{
    public string Name =>
        Labels.FirstOrDefault(label => !UnitRowText().IsMatch(label)) ?? Labels.FirstOrDefault() ?? $"column {Column + 1}";

    public static LabelledSeries[] Of(DatedTable table) => Long(table) ?? Wide(table);

    public IEnumerable<Quote> Quotes(DatedTable table)
    {
        var name = Name;
        return Rows.Select(dated => new Quote(dated, table.Number(dated.Row, Column, name)));
    }

    private static LabelledSeries[] Wide(DatedTable table)
    {
        // A title fills one cell; a row of labels fills most of them, or at least those over the numbers.
        var numeric = table.OtherColumns.Where(table.IsNumeric).ToHashSet();
        var headers = table
            .Headers.Reverse()
            .Where(header => 2 * numeric.Count(column => header[column].Length > 0) > numeric.Count)
            .ToArray();

        // Rows such as "Multiplier: 1, 1, 1" are numbers too, but maturities differ from column to column.
        var usable = headers
            .Where(header =>
                !NoMaturities().IsMatch(header[table.DateColumn])
                && (numeric.Count == 1 || numeric.Select(column => header[column]).Distinct().Count() > 1)
            )
            .ToArray();
        return
        [
            .. table.OtherColumns.Select(column =>
            {
                var labels = usable.Concat(headers.Except(usable)).Where(header => header[column].Length > 0).ToArray();
                var meanings = labels.Select(header => (Header: header, Label: MaturityLabel.Parse(header[column]))).ToArray();
                var best = meanings
                    .Where(meaning => meaning.Label.Maturity is not null && usable.Contains(meaning.Header))
                    .OrderBy(meaning => meaning.Label.IsBare)
                    .FirstOrDefault();
                var kind = meanings
                    .Select(meaning => meaning.Label.Kind)
                    .Where(named => named != SeriesKind.Nominal)
                    .DefaultIfEmpty(SeriesKind.Nominal)
                    .Max();
                return new LabelledSeries(
                    [.. labels.Select(header => header[column])],
                    best.Label with
                    {
                        Kind = kind,
                    },
                    best.Header?[table.DateColumn] ?? "",
                    column,
                    table.Rows
                );
            }),
        ];
    }

    /// <summary>Null unless dates repeat, one column names a maturity in each row, and another holds the values.</summary>
    private static LabelledSeries[]? Long(DatedTable table)
    {
        var header = table.Headers.LastOrDefault() ?? new(0, []);
        var named = table.OtherColumns.Where(column => MaturityHeading().IsMatch(header[column])).ToArray();
        if (named.Length == 0 && table.Rows.DistinctBy(dated => (dated.Month, dated.Day)).Count() > table.Rows.Length * 2 / 3)
        {
            return null;
        }

        bool Labels(int column) =>
            table
                .Rows.Select(dated => dated.Row[column])
                .Distinct()
                .Take(2000)
                .Select(MaturityLabel.Parse)
                .Any(label => label.Maturity is not null && (!label.IsBare || named.Contains(column)));
        var label = named.Concat(table.OtherColumns.Take(100)).Where(Labels).DefaultIfEmpty(-1).First();
        var numeric = table.OtherColumns.Where(column => column != label && table.IsNumeric(column)).ToArray();
        var values = numeric.Length == 1 ? numeric : Array.FindAll(numeric, column => ValueHeading().IsMatch(header[column]));
        if (label < 0)
        {
            return null;
        }

        if (values.Length != 1)
        {
            throw table.Sheet.Fault(
                header.Line,
                $"column {Sheet.Quote(header[label])} gives each row's maturity, but it is not clear which column holds the yields. Name that one 'yield'."
            );
        }

        return
        [
            .. table
                .Rows.GroupBy(dated => dated.Row[label])
                .Select(group =>
                    MaturityLabel.Parse(group.Key) is var meaning && meaning.Maturity is null && group.Count() == 1
                        ? throw table.Sheet.Fault(group.First().Row.Line, $"{Sheet.Quote(group.Key)} is not a maturity.")
                        : new LabelledSeries([group.Key, header[values[0]]], meaning, header[label], values[0], [.. group])
                ),
        ];
    }

    [GeneratedRegex(@"^(maturit|tenor|term\b|horizon|laufzeit|tau$|months$|years$)", RegexOptions.IgnoreCase)]
    private static partial Regex MaturityHeading();

    [GeneratedRegex(@"^(yield|rate|value|obs_value|zero|spot|rendite|wert)", RegexOptions.IgnoreCase)]
    private static partial Regex ValueHeading();

    [GeneratedRegex(
        @"multipl|decimal|dezimal|^unit|^einheit|transform|format|update|stand vom|source|comment|kommentar",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoMaturities();

    [GeneratedRegex(@"^(%|percent.*|prozent)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitRowText();
}
