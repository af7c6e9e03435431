using Grid.Client.Reading.Cells;

namespace Grid.Client.Reading.Yields;

/// <summary>Tells apart the rows of a table that share a date, by columns such as a country or a kind of curve.</summary>
internal static class RowGroups
{
    private const int MostColumns = 100;
    private const int MostKeys = 3;

    public static bool DatesRepeat(IReadOnlyList<Dated> rows) => rows.DistinctBy(dated => dated.Ordinal).Count() <= rows.Count * 2 / 3;

    /// <summary>The column that best tells such rows apart, with the fewest values of its own. Null if none does.</summary>
    public static int? Separator(IReadOnlyList<Dated> rows, IEnumerable<int> columns)
    {
        var dates = rows.DistinctBy(dated => dated.Ordinal).Count();
        return columns
            .Take(MostColumns)
            .Select(column => (Column: column, Values: rows.DistinctBy(dated => dated.Row[column]).Count()))
            .Where(entry => entry.Values > 1 && entry.Values <= Math.Max(rows.Count / 2, 2))
            .Select(entry => (entry.Column, entry.Values, Told: rows.DistinctBy(dated => (dated.Ordinal, dated.Row[entry.Column])).Count()))
            .Where(entry => entry.Told > dates)
            .OrderByDescending(entry => entry.Told)
            .ThenBy(entry => entry.Values)
            .Select(entry => (int?)entry.Column)
            .FirstOrDefault();
    }

    /// <summary>The rows in groups whose dates do not repeat, each with the cells that make it one.</summary>
    public static IEnumerable<(string[] Keys, Dated[] Rows)> Split(Dated[] rows, int[] textColumns, int keys = MostKeys)
    {
        if (keys == 0 || !DatesRepeat(rows) || Separator(rows, textColumns) is not { } column)
        {
            return [([], rows)];
        }

        return rows.GroupBy(dated => dated.Row[column])
            .SelectMany(
                group => Split([.. group], textColumns, keys - 1),
                (group, part) => ((string[])[group.Key, .. part.Keys], part.Rows)
            );
    }

    public static int[] TextColumns(DatedTable table) =>
        [
            .. table
                .OtherColumns.Take(MostColumns)
                .Where(column => !table.IsNumeric(column) && DateText.Parse(table.Rows[0].Row[column]) is null),
        ];

    /// <summary>A series for one group of rows. The keys' cells become labels, alone and joined.</summary>
    public static LabelledSeries Series(IEnumerable<Label> labels, int column, (string[] Keys, Dated[] Rows) group)
    {
        if (group.Keys.Length == 0)
        {
            return new([.. labels], column, group.Rows);
        }

        var joined = string.Join(" / ", group.Keys);
        var keys = group.Keys.Select(key => new Label(key, LabelRole.Describes)).Append(new(joined, LabelRole.Selects));
        return new([.. labels, .. keys], column, group.Rows) { Group = joined };
    }
}
