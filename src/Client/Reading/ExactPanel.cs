using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Grid.Client.Reading.Cells;
using Grid.Numerics.Curves;
using Grid.Numerics.Macro;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading;

/// <summary>
/// The CSV files in which a report keeps a run's panels. Their first cell marks them, and they are read back to the last digit,
/// with none of the guesses, rounding or cleaning that a publisher's file needs.
/// </summary>
internal static class ExactPanel
{
    private const string YieldsCorner = "month (exact yields";
    private const string MacroCorner = "month (exact macro series";
    private const string OfSimulation = " of a run on simulated data";
    private const string Codes = "transform";
    private const string AsOf = "as_of";

    public static bool HoldsYields(InputFile file) => Opens(file, YieldsCorner);

    public static bool HoldsMacro(InputFile file) => Opens(file, MacroCorner);

    public static bool IsSimulated(InputFile file) => Opens(file, YieldsCorner + OfSimulation) || Opens(file, MacroCorner + OfSimulation);

    /// <summary>What the run's own files were recognised as, if anything.</summary>
    public static YieldKind? RecognisedKind(InputFile file) =>
        Enum.GetValues<Compounding>()
            .SelectMany(compounding => new YieldKind[] { new(true, compounding), new(false, compounding) })
            .FirstOrDefault(kind => Opens(file, YieldsCorner + Seeming(kind)));

    /// <summary>In percent, under maturities in months.</summary>
    public static string Write(YieldPanel yields, DateOnly[] dates, bool simulated, YieldKind? recognised = null) =>
        Csv([
            [Corner(YieldsCorner + Seeming(recognised), simulated), AsOf, .. yields.Maturities.Select(Text)],
            .. from month in yields.Period.Months()
            select (string[])[$"{month}", Words.Date(dates[month - yields.First]), .. yields.Row(month).ToArray().Select(Text)],
        ]);

    public static string Write(MacroPanel macro, bool simulated) =>
        Csv([
            [Corner(MacroCorner, simulated), .. macro.Series.Select(series => Guarded(series.Name))],
            [Codes, .. macro.Series.Select(series => Text(series.TransformationCode))],
            .. new Period(macro.First, macro.Last)
                .Months()
                .Select(month => Line(month, macro.Series.Select(series => series.Values[month - macro.First]))),
        ]);

    public static (YieldPanel Yields, DateOnly[] Dates) ReadYields(InputFile file)
    {
        var dated = SheetOf(file, dates: 2, Limits.Maturities);
        DateOnly Date(Row row) =>
            SampleEnd.Parse(row[1])?.Date
            ?? throw dated.Fault(row.Line, $"under '{AsOf}', {Sheet.Quote(row[1])} is no day such as 2004-12-31.");
        DateOnly[] dates = [.. dated.Rows.Skip(1).Select(Date)];
        var sheet = dated with { Rows = [.. dated.Rows.Select(row => row with { Cells = [row[0], .. row.Cells.Skip(2)] })] };
        var maturities = Numbers(sheet, sheet.Rows[0]);
        if (!maturities.SequenceEqual(maturities.Where(months => months is >= 0 and <= Limits.LongestMaturity).Distinct().Order()))
        {
            throw sheet.Fault(1, $"the maturities must be rising numbers of months from 0 to {Limits.LongestMaturity}.");
        }

        var (first, rows) = Months(sheet, headings: 1);
        double[] values = [.. rows.SelectMany(row => row)];
        return values.All(double.IsNaN) ? throw sheet.Fault("its columns of yields are empty.") : (new(first, maturities, values), dates);
    }

    public static MacroPanel ReadMacro(InputFile file)
    {
        var sheet = SheetOf(file, dates: 1, Limits.MacroSeries);
        var (first, rows) = Months(sheet, headings: 2);
        var codes = sheet.Rows[1][0] == Codes ? Numbers(sheet, sheet.Rows[1]) : [double.NaN];
        if (!codes.All(code => double.IsInteger(code) && code is >= 1 and <= FredMdTransformation.Codes))
        {
            throw sheet.Fault(sheet.Rows[1].Line, $"this row must hold '{Codes}' and codes from 1 to {FredMdTransformation.Codes}.");
        }

        MacroSeries Series(string name, int column) =>
            new(name is ['\'', .. var guarded] ? guarded : name, (int)codes[column], Array.ConvertAll(rows, row => row[column]));
        return new(first, [.. sheet.Rows[0].Cells.Skip(1).Select(Series)]);
    }

    /// <summary>Every digit, and nothing for a missing value.</summary>
    public static string Text(double value) => double.IsNaN(value) ? "" : value.ToString("R", CultureInfo.InvariantCulture);

    public static string Csv(IEnumerable<string[]> rows)
    {
        using var text = new StringWriter();
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
        foreach (var row in rows)
        {
            Array.ForEach(row, csv.WriteField);
            csv.NextRecord();
        }

        csv.Flush();
        return text.ToString();
    }

    private static string Seeming(YieldKind? kind) =>
        kind is null ? "" : $" that seem to be {Words.Of(kind.Compounding)} {(kind.IsPar ? "par" : "zero-coupon")} yields";

    private static string Corner(string start, bool simulated) => $"{start}{(simulated ? OfSimulation : "")})";

    private static string[] Line(Month month, IEnumerable<double> values) => [month.ToString(), .. values.Select(Text)];

    /// <summary>A spreadsheet would run a name that starts like a formula. The reader takes one apostrophe off again.</summary>
    private static string Guarded(string name) => name is ['=' or '+' or '-' or '@' or '\'', ..] ? "'" + name : name;

    /// <summary>Another program may have saved the file again, with a byte-order mark or quotes.</summary>
    private static bool Opens(InputFile file, string corner) =>
        Encoding.UTF8.GetString(file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, 100)))
            .TrimStart('\uFEFF', '"')
            .StartsWith(corner, StringComparison.Ordinal);

    /// <param name="dates">How many columns come before the series.</param>
    private static Sheet SheetOf(InputFile file, int dates, int mostSeries)
    {
        using var parser = new CsvParser(file.OpenText(), new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null });
        var collector = new RowCollector(file.Name);
        var rows = new List<Row>();
        while (parser.Read())
        {
            collector.Add(rows, parser.RawRow, parser.Record!);
        }

        var sheet = new Sheet(file.Name, null, rows);
        var width = rows[0].Cells.Length;
        if (width <= dates || width > dates + mostSeries)
        {
            throw sheet.Fault(1, $"an exact panel has 1 to {mostSeries} series, between commas.");
        }

        return rows.Find(row => row.Cells.Length != width) is { } ragged
            ? throw sheet.Fault(ragged.Line, $"the row has {ragged.Cells.Length} cells where the header has {width}.")
            : sheet;
    }

    /// <param name="headings">How many rows come before the first month.</param>
    private static (Month First, double[][] Rows) Months(Sheet sheet, int headings)
    {
        var rows = sheet.Rows.Skip(headings).ToArray();
        if (rows.Length is 0 or > Limits.Months)
        {
            throw sheet.Fault($"an exact panel has 1 to {Limits.Months} months.");
        }

        var months = Array.ConvertAll(rows, row => Month.TryParse(row[0], out var month) ? month : (Month?)null);
        foreach (var (index, row) in rows.Index())
        {
            if (months[index] is null || months[index] != months[0] + index)
            {
                throw sheet.Fault(row.Line, $"an exact panel has every month in turn, written as YYYY-MM, and not {Sheet.Quote(row[0])}.");
            }
        }

        return (months[0]!.Value, Array.ConvertAll(rows, row => Numbers(sheet, row)));
    }

    private static double[] Numbers(Sheet sheet, Row row) =>
        Array.ConvertAll(row.Cells[1..], cell =>
            cell.Length == 0 ? double.NaN
            : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value
            : throw sheet.Fault(row.Line, $"{Sheet.Quote(cell)} is not a number. Leave the cell empty if the value is missing.")
        );
}
