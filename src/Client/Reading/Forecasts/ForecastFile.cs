using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Forecasts;

/// <summary>Reads a long table of forecasts that were made elsewhere. Rows and columns may come in any order.</summary>
internal sealed class ForecastFile
{
    private static readonly string[] Needed = ["origin", "horizon", "maturity", "forecast"];

    private readonly Sheet _sheet;
    private readonly Row _header;
    private readonly Row[] _rows;
    private readonly double[] _levels;

    /// <summary>Of the horizon, the maturity, the forecast, and each band's two ends.</summary>
    private readonly int[] _numbers;

    private ForecastFile(Sheet sheet, Row header, List<string> notes)
    {
        _sheet = sheet;
        _header = header;

        // Notes, a row of units and a repeated header have no number.
        _rows = [.. sheet.Rows.Where(row => row.Line > header.Line && row.Cells.Any(NumberText.LooksNumeric))];
        var bands = BandHeadings.Read(sheet, header, notes);
        _levels = Array.ConvertAll(bands, band => band.Level);
        _numbers = [.. Needed[1..].Select(Column), .. bands.SelectMany(band => new[] { band.Lower, band.Upper })];
    }

    public static SuppliedForecasts Read(InputFile file, ReadOptions options, ICollection<string> notes)
    {
        var tables = file.Sheets()
            .Select(sheet =>
                (Sheet: sheet, Header: sheet.Rows.FirstOrDefault(row => Needed.Intersect(row.Cells.Select(Plain)).Count() > 1))
            )
            .Where(table => table.Header is not null)
            .ToArray();
        if (tables is not [var (sheet, header)])
        {
            var cause =
                tables.Length == 0 ? $"no row has the headings {string.Join(", ", Needed)}" : "several sheets hold forecasts. Keep one";
            throw new RefusedException($"{file.Name}: {cause}.");
        }

        var guesses = new List<string>();
        var table = new ForecastFile(sheet, header!, guesses);
        var curves = table.Curves(options, guesses);
        guesses.ForEach(guess => notes.Add($"{sheet.Name}: {guess}"));
        if (curves.Length == 0)
        {
            throw sheet.Fault("there is no forecast below the headings.");
        }

        // The same bytes may be read in two ways, so the key is that of what was read.
        return new(Payload.Key(Payload.Pack((table._levels, curves))), table._levels, curves);
    }

    /// <summary>A file that reads back as these forecasts. Of two at what became one maturity, a run takes the first.</summary>
    public static string Write(SuppliedForecasts forecasts)
    {
        var bands = forecasts.Levels.Select(ExactPanel.Text).SelectMany(level => new[] { $"lower_{level}", $"upper_{level}" });
        var lines =
            from curve in forecasts.Curves
            from row in curve.Rows.DistinctBy(row => row[0])
            select (string[])[$"{curve.Origin}", $"{curve.Horizon}", .. row.Select(ExactPanel.Text)];
        return ExactPanel.Csv(lines.Prepend([.. Needed, .. bands]));
    }

    private static string Plain(string heading) => heading.ToLowerInvariant();

    private int Column(string name) =>
        _header.Cells.Index().Where(cell => Plain(cell.Item) == name).ToArray() switch
        {
            [var only] => only.Index,
            [] => throw _sheet.Fault(
                _header.Line,
                $"there is no column '{name}'. It needs {string.Join(", ", Needed)}, and both ends of any band."
            ),
            _ => throw _sheet.Fault(_header.Line, $"the column '{name}' is there twice."),
        };

    private SuppliedCurve[] Curves(ReadOptions options, List<string> guesses)
    {
        var column = Column("origin");
        var mark = DecimalMarkOf(options);
        var dates = Array.ConvertAll(_rows, row => (DateText.Parse(row[column]) ?? throw NotA(row, column, "month such as 2004-12"), row));
        var seen = new Dictionary<(Month Origin, int Horizon, double Maturity), (int Line, double[] Values)>();
        foreach (var (origin, _, row) in DateColumn.Resolve(_sheet, dates, column, options.DateOrder, guesses))
        {
            var values = Values(row, mark);
            var key = (origin, (int)values[0], values[1]);
            if (!double.IsNaN(values[2]) && !seen.TryAdd(key, (row.Line, values)) && !seen[key].Values.SequenceEqual(values))
            {
                throw _sheet.Fault(
                    row.Line,
                    $"line {seen[key].Line} has another forecast for the same origin, horizon and maturity. A file holds one model, "
                        + "and one origin a month."
                );
            }
        }

        return
        [
            .. from entry in seen.OrderBy(entry => entry.Key)
            group entry.Value.Values[1..] by (entry.Key.Origin, entry.Key.Horizon) into rows
            select new SuppliedCurve(rows.Key.Origin, rows.Key.Horizon, [.. rows]),
        ];
    }

    /// <summary>No yield reaches a thousand, so a lone mark is a decimal one.</summary>
    private char DecimalMarkOf(ReadOptions options)
    {
        var cells = _rows.SelectMany(_ => _numbers, (row, column) => row[column]).Where(NumberText.LooksNumeric);
        var first = cells.FirstOrDefault(cell => cell.AsSpan().ContainsAny('.', ','));
        return first?.Contains(',') ?? options.DecimalMark == DecimalMark.Comma ? ',' : '.';
    }

    private double[] Values(Row row, char mark)
    {
        if (
            row.Cells.Skip(_header.Cells.Length).Any(cell => cell.Length > 0)
            || (_sheet.SpaceSeparated && row.Cells.Length != _header.Cells.Length)
        )
        {
            throw _sheet.Fault(row.Line, $"it has {row.Cells.Length} cells under {_header.Cells.Length} headings.");
        }

        var values = Array.ConvertAll(_numbers, column => Number(row, column, mark));
        if (!double.IsInteger(values[0]) || values[0] is < 1 or > Limits.LongestHorizon)
        {
            throw NotA(row, _numbers[0], $"whole number of months from 1 to {Limits.LongestHorizon}");
        }

        if (values[1] is not (>= 0 and <= Limits.LongestMaturity))
        {
            throw NotA(row, _numbers[1], $"number of months from 0 to {Limits.LongestMaturity}");
        }

        var (lowest, highest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var (level, band) in _levels.Zip(values[3..].Chunk(2)).Where(band => !band.Second.All(double.IsNaN)))
        {
            if (!(band[0] <= band[1] && band[0] <= lowest && band[1] >= highest))
            {
                throw _sheet.Fault(
                    row.Line,
                    $"the {level}% band needs both ends, the lower below the upper, and must hold any narrower band."
                );
            }

            (lowest, highest) = (band[0], band[1]);
        }

        return values;
    }

    private double Number(Row row, int column, char mark)
    {
        if (NumberText.IsMissing(row[column]))
        {
            return double.NaN;
        }

        // A horizon or maturity may carry its unit, as in 3M or 10Y.
        if (
            _numbers.AsSpan(0, 2).Contains(column) && MaturityLabel.Parse(row[column]) is { Evidence: Evidence.Words, Maturity: { } months }
        )
        {
            return months;
        }

        return !row[column].Contains(mark == '.' ? ',' : '.') && NumberText.TryParse(row[column], mark, out var value)
            ? value
            : throw NotA(row, column, $"number with the decimal mark '{mark}'");
    }

    private RefusedException NotA(Row row, int column, string expected) =>
        _sheet.Fault(row.Line, $"under {Sheet.Quote(_header[column])}, {Sheet.Quote(row[column])} is not a {expected}.");
}
