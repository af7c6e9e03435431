using System.Globalization;
using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Numerics.Macro;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading;

/// <summary>Reads any vintage of FRED-MD, or a plain table of series, which are then taken as they are.</summary>
internal static partial class MacroReader
{
    public static MacroPanel Read(InputFile file, ReadOptions options, ICollection<string> notes)
    {
        if (ExactPanel.HoldsMacro(file))
        {
            return ExactPanel.ReadMacro(file);
        }

        var table = file.Sheets().Select(sheet => DatedTable.Find(sheet, options)).OfType<DatedTable>().MaxBy(found => found.Width)
            ?? throw new Grains.Contracts.RefusedException(
                $"{file.Name}: found no column of dates with numbers beside it. A macro file needs a date and one column per series."
            );
        var sheet = table.Sheet;
        var codes = table.Headers.LastOrDefault(header => IsCodes(table, header));

        // Of several rows of labels, such as descriptions, names and units, the names are all different and stand beside the dates' label.
        var names = table
            .Headers.Where(header => header != codes && 2 * header.Cells.Count(cell => cell.Length > 0) >= table.Width)
            .Reverse()
            .MaxBy(header =>
                (
                    header.Cells.Where(cell => cell.Any(char.IsLetterOrDigit)).Distinct().Count(),
                    DateLabel().IsMatch(header[table.DateColumn])
                )
            )
            ?? throw sheet.Fault(table.Rows[0].Row.Line, "there is no row of series names above the first date.");
        var columns = table.OtherColumns.Where(column => names[column].Length > 0 && table.IsNumeric(column)).ToArray();
        if (columns.Length is 0 or > Limits.MacroSeries)
        {
            throw sheet.Fault(
                names.Line,
                $"the file has {columns.Length} named series of numbers, and must have 1 to {Limits.MacroSeries}."
            );
        }

        var present = table.AllRows.Select(dated => dated.Month).ToHashSet();
        var period = new Period(present.Min(), present.Max());
        if (MonthlySeries.Gap(present, period, allowsFew: false) is { } gap)
        {
            throw sheet.Fault(gap);
        }

        IEnumerable<Quote> Quotes(int column) =>
            table.RowsOf(column).Select(dated => new Quote(dated, table.Number(dated.Row, column, names[column])));
        var byDay = columns.Zip(MonthlySeries.ByDay(table, columns.Select(own => (names[own], Quotes(own))), remedy: "")).ToDictionary();
        var series = Array.ConvertAll(columns, column =>
        {
            var quotes = MonthlySeries.LastQuotes(byDay[column].Values);
            var values = period.Months().Select(month => quotes.TryGetValue(month, out var quote) ? quote.Value : double.NaN);
            return new MacroSeries(names[column], codes is null ? 1 : Code(sheet, codes, column, names[column]), [.. values]);
        });
        var leftOut = table
            .OtherColumns.Except(columns)
            .Select(column => names[column])
            .Where(name => name.Length > 0)
            .Select(Sheet.Quote)
            .ToArray();
        string?[] remarks =
        [
            codes is null ? "there is no row of transformation codes, so the series are taken as they are" : null,
            leftOut.Length > 0 ? $"warning: left out the columns that hold no plain numbers: {string.Join(", ", leftOut.Take(20))}" : null,
        ];
        foreach (var note in table.Notes.Distinct().Concat(remarks.OfType<string>()))
        {
            notes.Add($"{sheet.Name}: {note}");
        }

        return new(period.From, series);
    }

    /// <summary>Whether a file has FRED-MD's row of transformation codes.</summary>
    public static bool IsFredMd(InputFile file) =>
        Archive.Unpack(file) is [var only]
        && !Workbook.Recognises(only.Bytes)
        && only.Sheets()[0].Rows.Take(12).Any(row => row.Cells.Any(CodesLabel().IsMatch) && AreMostlyNumbers(row));

    /// <summary>A table of yields may have a column headed "Transformation" too, but not beside a row of codes.</summary>
    private static bool AreMostlyNumbers(Row row) => 2 * row.Cells.Count(NumberText.LooksNumeric) >= row.Cells.Length;

    private static bool IsCodes(DatedTable table, Row header) =>
        CodesLabel().IsMatch(header[table.DateColumn])
        || (header != table.Headers[0] && table.OtherColumns.All(column => header[column] is [>= '1' and <= '7']));

    private static int Code(Sheet sheet, Row codes, int column, string name) =>
        double.TryParse(codes[column].Replace(',', '.'), CultureInfo.InvariantCulture, out var code)
        && double.IsInteger(code)
        && code is >= 1 and <= FredMdTransformation.Codes
            ? (int)code
            : throw sheet.Fault(
                codes.Line,
                $"the transformation code of {Sheet.Quote(name)} is {Sheet.Quote(codes[column])}, "
                    + $"and must be a whole number from 1 to {FredMdTransformation.Codes}."
            );

    [GeneratedRegex("dat|time|period|month", RegexOptions.IgnoreCase)]
    private static partial Regex DateLabel();

    [GeneratedRegex("^(transform(ation)?|t-?code)s?:?$", RegexOptions.IgnoreCase)]
    private static partial Regex CodesLabel();
}
