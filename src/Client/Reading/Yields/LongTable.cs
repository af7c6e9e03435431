using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Yields;

/// <summary>
/// A table with one row per date and maturity: one column says which series a row belongs to, and another holds the values.
/// </summary>
internal sealed partial class LongTable(DatedTable table)
{
    private readonly Row _header = table.Headers.LastOrDefault() ?? new(0, []);

    /// <summary>Null if the table is a wide one.</summary>
    /// <param name="given">The user's names for the columns of dates, maturities and values.</param>
    public LabelledSeries[]? Series(string[]? given)
    {
        if (given is [_, var maturity, var value])
        {
            return Group(TableLayout.ColumnNamed(table.Sheet, maturity), TableLayout.ColumnNamed(table.Sheet, value));
        }

        var named = table.OtherColumns.Where(column => MaturityHeading().IsMatch(_header[column])).ToArray();
        if (named.Length == 0 && !RowGroups.DatesRepeat(table.Rows))
        {
            return null;
        }

        var numeric = table.OtherColumns.Where(table.IsNumeric).ToArray();
        var label = named.Concat(table.OtherColumns.Take(100)).Cast<int?>().FirstOrDefault(column => HoldsMaturities(column!.Value, named));
        var numbered = numeric.Count(column => _header[column].Any(char.IsAsciiDigit));
        if (numbered > 1 || (label is null && numeric.Any(column => MaturityLabel.Parse(_header[column]).Maturity is not null)))
        {
            return null;
        }

        var isClear = label is not null;
        label ??= RowGroups.Separator(table.Rows, RowGroups.TextColumns(table));
        isClear |= label is not null;
        if ((label ?? RowGroups.Separator(table.Rows, numeric)) is not { } labels)
        {
            return null;
        }

        var values = ValueColumns(Array.FindAll(numeric, column => column != labels), labels);
        if (values.Length == 0)
        {
            return null;
        }

        return isClear && values.Length == 1 ? Group(labels, values[0]) : throw Unclear(labels, values);
    }

    private bool HoldsMaturities(int column, int[] named) =>
        table
            .Rows.Select(dated => dated.Row[column])
            .Distinct()
            .Take(2000)
            .Select(MaturityLabel.Parse)
            .Any(label => label.Maturity is not null && (!label.IsBare || named.Contains(column)));

    /// <summary>The columns that may hold the yields, narrowed down while that leaves any.</summary>
    private int[] ValueColumns(int[] columns, int labels)
    {
        var series = table.Rows.DistinctBy(dated => dated.Row[labels]).Count();
        Predicate<int>[] tests =
        [
            column => table.Rows.DistinctBy(dated => (dated.Row[labels], dated.Row[column])).Count() > series,
            column => ValueHeading().Match(_header[column]) is { Success: true, Index: 0 },
            column => ValueHeading().IsMatch(_header[column]) || KindWords.Close().IsMatch(_header[column]),
        ];
        foreach (var test in tests)
        {
            columns = columns.Length > 1 && Array.FindAll(columns, test) is [_, ..] passed ? passed : columns;
        }

        return columns;
    }

    private LabelledSeries[] Group(int labels, int values)
    {
        var texts = Array.FindAll(RowGroups.TextColumns(table), column => column != labels && column != values);
        var varying = Array.FindAll(texts, column => table.Rows.Any(dated => dated.Row[column] != table.Rows[0].Row[column]));
        var series = new List<LabelledSeries>();
        foreach (var rows in table.Rows.GroupBy(dated => dated.Row[labels]))
        {
            if (rows.Count() == 1 && MaturityLabel.Parse(rows.Key).Maturity is null && table.Rows[0].Ordinal != table.Rows[^1].Ordinal)
            {
                throw table.Sheet.Fault(
                    rows.First().Row.Line,
                    $"{Sheet.Quote(rows.Key)} is not a maturity. Correct it, or remove the row."
                );
            }

            foreach (var group in RowGroups.Split([.. rows], varying))
            {
                // A column that is the same throughout a series, and not throughout the table, is its title or its code.
                var titles = varying
                    .Where(column => group.Rows.Length > 1 && group.Rows.All(dated => dated.Row[column] == group.Rows[0].Row[column]))
                    .Select(column => Title(group.Rows[0].Row[column], _header[column]))
                    .Where(title => title.Text.Length > 0 && !WideTable.NoMaturities().IsMatch(title.Caption));
                Label[] own =
                [
                    new(rows.Key, LabelRole.Names, _header[labels]),
                    .. titles,
                    new(_header[values], LabelRole.Selects),
                ];
                series.Add(RowGroups.Series(own, values, group));
            }

            if (series.Count > Limits.Columns)
            {
                throw table.Sheet.Fault($"column {Sheet.Quote(_header[labels])} names more than the limit of {Limits.Columns:N0} series.");
            }
        }

        return [.. series];
    }

    /// <summary>A table that lists bills and bonds under one column of maturities means them as one curve.</summary>
    private static Label Title(string text, string heading) =>
        new(text, MaturityLabel.Parse(text) is { Kind: SeriesKind.Bill, Maturity: null } ? LabelRole.Selects : LabelRole.Names, heading);

    private RefusedException Unclear(int labels, int[] values)
    {
        string Name(int column) => _header[column] is { Length: > 0 } text && Remedy.Pattern(text) == text ? text : $"#{column + 1}";
        var remedies = values.Take(4).Select(value => Remedy.Option("--long", Name(table.DateColumn), Name(labels), Name(value)));
        return table.Sheet.Fault(
            Math.Max(1, _header.Line),
            "this looks like a table with a row for each date and maturity, "
                + "but it is not clear which columns hold the maturities and the yields. "
                + $"Name those of the date, the maturity and the yield: {string.Join(" or ", remedies)}."
        );
    }

    [GeneratedRegex(
        @"^(maturit|tenor|term\b|horizon|laufzeit|plazo|prazo|échéance|tau$|ttm$|days$|months$|years$)|期限|年限|만기",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MaturityHeading();

    [GeneratedRegex(@"yield|rate|obs_value|value|zero|spot|rendite|wert|valor|taux|tasa|taxa|收益率|利率|利回り|수익률|금리", RegexOptions.IgnoreCase)]
    private static partial Regex ValueHeading();
}
