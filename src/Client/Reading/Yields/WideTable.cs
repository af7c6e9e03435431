using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;

namespace Grid.Client.Reading.Yields;

/// <summary>A table with one column per series.</summary>
internal static partial class WideTable
{
    public static LabelledSeries[] Series(DatedTable table)
    {
        var numeric = table.OtherColumns.Where(table.IsNumeric).ToArray();
        var headers = LabelRows(table, numeric).Select(header => (Row: header, Role: RoleOf(header, table, numeric))).ToArray();
        var groups = RowGroups.Split(table.Rows, RowGroups.TextColumns(table)).ToArray();
        if ((long)groups.Length * table.Width > Limits.Columns)
        {
            throw table.Sheet.Fault(
                $"the table has more than the limit of {Limits.Columns:N0} series. Cut it down to those that you need."
            );
        }

        Label[] LabelsOf(int column)
        {
            var own = headers
                .Where(header => header.Row[column].Length > 0)
                .Select(header => new Label(header.Row[column], header.Role, header.Row[table.DateColumn]))
                .OrderBy(label => label.Role)
                .ToArray();
            return [.. own, .. own.SelectMany(label => table.Legend.Of(label.Text)).Distinct().Select(text => new Label(text))];
        }

        return groups.Length == 1
            ? [.. table.OtherColumns.Select(column => new LabelledSeries(LabelsOf(column), column, table.RowsOf(column)))]
            : [.. groups.SelectMany(_ => numeric, (group, column) => RowGroups.Series(LabelsOf(column), column, group))];
    }

    /// <summary>Whether a row with this caption holds units, sources or the like, where a number is no maturity.</summary>
    [GeneratedRegex(
        @"multipl|decimal|dezimal|^unit|^einheit|transform|format|update|stand vom|source|comment|kommentar|^frequency|^publication",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex NoMaturities();

    /// <summary>
    /// The nearest first. A title fills one cell, and a row of labels most of those over the numbers. A sparse row just above
    /// one of labels has merged cells, each of which holds for the columns up to the next.
    /// </summary>
    private static IEnumerable<Row> LabelRows(DatedTable table, int[] numeric)
    {
        var below = table.HasBlocks ? table.Rows[0].Row : null;
        foreach (var header in table.Headers.Reverse())
        {
            var full = 2 * numeric.Count(column => header[column].Length > 0) > numeric.Length;
            var merged =
                header.Line + 1 == below?.Line
                && header.Cells.Count(cell => cell.Length > 0) > 1
                && (table.HasBlocks || header[table.DateColumn].Length == 0);
            below = full || merged ? header : null;
            if (below is not null)
            {
                yield return full ? header : FilledRight(header, table.Width);
            }
        }
    }

    private static Row FilledRight(Row header, int width)
    {
        var cells = new string[width];
        for (var column = 0; column < width; column++)
        {
            cells[column] = header[column].Length == 0 && column > 0 ? cells[column - 1] : header[column];
        }

        return header with { Cells = cells };
    }

    /// <summary>Rows such as "Multiplier: 1, 1, 1" are numbers too, but maturities differ from column to column.</summary>
    private static LabelRole RoleOf(Row header, DatedTable table, int[] numeric)
    {
        var varies = numeric.Length == 1 || numeric.Select(column => header[column]).Distinct().Count() > 1;

        // "10Y, 10Y" over "bid, ask" is a maturity all the same, as long as no other row has a number to offer.
        var isOnlyClue =
            !varies
            && numeric.Length > 0
            && MaturityLabel.Parse(header[numeric[0]]).Evidence == Evidence.Words
            && !table.Headers.Any(other => other.Cells != header.Cells && other[numeric[^1]].Any(char.IsAsciiDigit));
        return (varies || isOnlyClue) && !NoMaturities().IsMatch(header[table.DateColumn]) ? LabelRole.Names : LabelRole.Describes;
    }
}
