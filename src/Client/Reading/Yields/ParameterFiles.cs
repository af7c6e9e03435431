using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;

namespace Grid.Client.Reading.Yields;

/// <summary>Joins the parameters of one curve that come in a file or a sheet each.</summary>
internal static class ParameterFiles
{
    private const int MostParameters = 8;

    /// <summary>One table of them all, by date. Null unless each sheet holds one series, which it or its name calls a parameter.</summary>
    public static Sheet? Joined(string name, Sheet[] sheets, ReadOptions options, ICollection<string> notes)
    {
        var candidates = sheets.Length is >= 2 and <= MostParameters ? sheets : [];
        Parameter[] parameters = [.. candidates.Select(sheet => ParameterIn(sheet, options)).TakeWhile(own => own is not null)!];
        if (parameters.Length == 0 || parameters.Length < sheets.Length)
        {
            return null;
        }

        var columns = new List<Dictionary<int, Quote>>();
        foreach (var (_, table, series) in parameters)
        {
            columns.Add(MonthlySeries.ByDay(table, [(series.Name, series.Quotes(table))])[0]);
            table.Notes.ForEach(note => notes.Add($"{table.Sheet.Name}: {note}"));
        }

        var dates = columns.SelectMany(column => column.Values, (_, quote) => quote.Date).DistinctBy(date => date.Ordinal);
        var rows =
            from date in dates.OrderBy(date => date.Ordinal)
            let values = columns.Select(column => column.TryGetValue(date.Ordinal, out var quote) ? quote.Value : double.NaN)
            select date.Row with { Cells = [$"{date}", .. values.Select(ExactPanel.Text)] };

        // The codes tell the publisher.
        var codes = parameters.Select(parameter => parameter.Series.Texts.FirstOrDefault(KindWords.KnownAnnual().IsMatch) ?? "");
        return new(name, null, [new(0, ["", .. codes]), new(0, ["date", .. parameters.Select(parameter => parameter.Name)]), .. rows]);
    }

    private static Parameter? ParameterIn(Sheet sheet, ReadOptions options)
    {
        try
        {
            if (DatedTable.Find(sheet, options) is not { } table
                || Array.FindAll(WideTable.Series(table), series => table.IsNumeric(series.Column)) is not [var only])
            {
                return null;
            }

            var names = only.Texts.Append(sheet.Title ?? Path.GetFileNameWithoutExtension(sheet.File)).Select(CurveParameters.NameIn);
            return names.FirstOrDefault(name => name is not null) is [var letter, .. var number]
                ? new((letter == 'b' ? "beta" : letter == 't' ? "tau" : "lambda") + number, table, only)
                : null;
        }
        catch (RefusedException)
        {
            // It is refused, or passed over, when it is read for yields.
            return null;
        }
    }

    private sealed record Parameter(string Name, DatedTable Table, LabelledSeries Series);
}
