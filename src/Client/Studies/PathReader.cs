using System.Globalization;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Numerics.Joint;
using Grid.Numerics.Panels;

namespace Grid.Client.Studies;

/// <summary>Reads the yields that a scenario assumes: a file of yields in percent, by future month or by horizon, with any gaps.</summary>
internal static class PathReader
{
    /// <summary>Five maturities in every month of the longest horizon.</summary>
    public const int MostYields = 5 * Limits.LongestHorizon;

    /// <param name="origin">The last month of the data.</param>
    /// <param name="options">Of which only the date order and the decimal mark apply.</param>
    public static GivenYield[] Read(InputFile file, Month origin, ReadOptions options, Action<Note> note)
    {
        // A path is too short to tell its units, and it means its zeros, jumps and flat stretches.
        options = new()
        {
            Units = YieldUnits.Percent,
            MaturityUnits = MaturityUnits.Months,
            Zeros = Treatment.Keep,
            SuspectQuotes = Treatment.Keep,
            DateOrder = options.DateOrder,
            DecimalMark = options.DecimalMark,
        };
        var sheet = WithDates(file.Sheets()[0], origin);
        var table =
            DatedTable.Find(sheet, options, isHistory: false)
            ?? throw sheet.Fault(
                "the file holds no path. Give a column of months or horizons and one for each maturity, "
                    + $"as in the lines `date,3M` and `{origin + 1},4.25`."
            );
        CheckMonths(table, origin);
        var yields = new YieldSheet(table, options, wanted: null);
        if (Array.Find(yields.All, series => series.Meaning.Maturity is null && table.IsNumeric(series.Column)) is { } stray)
        {
            throw sheet.Fault($"the column {Sheet.Quote(stray.Name)} names no maturity. Label each assumed yield like 3M or 10Y.");
        }

        CheckOneAMonth(table, yields.All);
        GivenYield[] given =
        [
            .. from curve in yields.Read(new())
            from quote in curve.Value
            orderby quote.Key, curve.Key
            select new GivenYield(quote.Key - origin, curve.Key, quote.Value.Value),
        ];
        yields.Notes.ForEach(text => note($"{sheet.Name}: {text}"));
        return given.Length <= MostYields
            ? given
            : throw sheet.Fault(
                $"the path has {given.Length} yields, more than the limit of {MostYields}. A few maturities fix the whole curve."
            );
    }

    private static void CheckMonths(DatedTable table, Month origin)
    {
        foreach (var (month, _, row) in table.Rows)
        {
            if (month <= origin)
            {
                throw table.Sheet.Fault(
                    row.Line,
                    $"{month} is not after {origin}, the month of the latest quotes. Start the path later, or use --to {month - 1}."
                );
            }

            if (month - origin > Limits.LongestHorizon)
            {
                throw table.Sheet.Fault(row.Line, $"{month} is more than the limit of {Limits.LongestHorizon} months after {origin}.");
            }
        }
    }

    /// <summary>A history would keep only a month's last value, but each point of a path is meant.</summary>
    private static void CheckOneAMonth(DatedTable table, LabelledSeries[] all)
    {
        var months = all.Where(series => series.Meaning.Maturity is not null)
            .SelectMany(series => series.Quotes(table).Where(quote => !double.IsNaN(quote.Value)).GroupBy(quote => quote.Date.Month));
        foreach (var same in months)
        {
            if (same.DistinctBy(quote => quote.Value).ToArray() is [var first, var second, ..])
            {
                throw table.Sheet.Fault(
                    second.Date.Row.Line,
                    $"line {first.Date.Row.Line} has another yield for {same.Key}, and a path has one a month. Keep one of them."
                );
            }
        }
    }

    /// <summary>The sheet with months in place of a column of horizons, unless it has dates of its own.</summary>
    private static Sheet WithDates(Sheet sheet, Month origin)
    {
        static int Find(Row row, params string[] labels) =>
            Array.FindIndex(row.Cells, cell => labels.Contains(cell, StringComparer.OrdinalIgnoreCase));
        if (sheet.Rows.FirstOrDefault(row => Find(row, "horizon") >= 0) is not { } header || Find(header, "date", "month") >= 0)
        {
            return sheet;
        }

        var column = Find(header, "horizon");
        Row Dated(Row row) => row with { Cells = [.. row.Cells.Select((cell, index) => index == column ? Date(row) : cell)] };
        return sheet with { Rows = [.. sheet.Rows.SkipWhile(row => row != header).Select(Dated)] };

        string Date(Row row)
        {
            if (row == header || !row.Cells.Any(NumberText.LooksNumeric))
            {
                return "date";
            }

            var isNumber = double.TryParse(row[column].Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var months);
            return isNumber && double.IsInteger(months) && months is >= 1 and <= Limits.LongestHorizon
                ? (origin + (int)months).ToString()
                : throw sheet.Fault(row.Line, $"a horizon is 1 to {Limits.LongestHorizon} whole months, not {Sheet.Quote(row[column])}.");
        }
    }
}
