using System.Text;
using Grid.Numerics.Panels;

namespace Grid.Tests.Reading;

/// <summary>One panel, written in a random mixture of layout, label style, units, other series, separator and packing.</summary>
internal sealed class MixedFiles
{
    private static readonly double[][] MaturitySets =
    [
        [3, 6, 12, 24, 36, 60, 84, 120],
        [12, 24, 36, 60, 84, 120],
        [24, 60, 120],
        [12, 24, 36, 60],
        [3, 12, 120],
    ];

    /// <summary>Each makes a label from an issuer and a maturity in months.</summary>
    private static readonly Func<string, double, string>[] Styles =
    [
        (issuer, months) => $"{issuer} {Spelt(months, "M", "Y")}",
        (issuer, months) => $"{issuer} government bond: {months / 12} yrs",
        (issuer, months) => $"{issuer}GG{Spelt(months, "MON", "YR")} Index",
        (issuer, months) => $"G{issuer}R{Spelt(months, "M", "")} Index",
        (issuer, months) => months < 12 ? $"{issuer}Y{months:000}M" : $"{issuer}Y{months / 12:00}",
        (issuer, months) => $"BD.{issuer}.{Spelt(months, "MO", "YR")}.DQ.YLD",
        (issuer, months) => $"{issuer}국고채({Spelt(months, "개월", "년")})",
        (issuer, months) => $"{issuer}国债{Spelt(months, "个月", "年")}",
        (issuer, months) => $"{issuer}ZC{months / 12 * 100}D",
        (issuer, months) => $"{issuer}_{30 * months}",
        Opaque,
    ];

    private readonly Random _random;
    private readonly (string Label, double Maturity, string[] Cells)[] _series;

    public MixedFiles(Random random)
    {
        _random = random;
        Panel = Samples.Yields(14).Keep(new(Pick(MaturitySets))).Map((_, _, yield) => Math.Round(yield, 3));
        var style = Pick(Styles);
        var written = Pick<Func<double, double, double>>(
            (yield, _) => yield,
            (yield, _) => yield,
            (yield, _) => yield / 100,
            (yield, _) => yield * 100,
            (yield, months) => 100 * Math.Exp(-yield * months / 1200),
            (yield, months) => Math.Exp(-yield * months / 1200)
        );
        IEnumerable<(string, double, string[])> Curve(string issuer, double spread) =>
            Panel.Maturities.Select(
                (months, i) =>
                    (style(issuer, months), months, Array.ConvertAll(Panel.Column(i), yield => $"{written(yield + spread, months)}"))
            );
        _series = [.. Curve("AB", 0)];
        foreach (var (label, months, _) in _series)
        {
            Maturities[label] = months;
        }

        var layout = Pick<Func<IEnumerable<(string, IEnumerable<string[]>)>>>(Wide, Across, Long, Titled, WithLegend, Blocks, FileEach);
        var other = Array.ConvertAll(Panel.Column(0), yield => $"{written(yield + 1, 24)}");
        _series = (layout == FileEach ? 0 : random.Next(4)) switch
        {
            1 => [.. _series, .. Curve("XQ", 0.4)],
            2 => [("1 to 3 year average", double.NaN, other), .. _series, ("10Y inflation-linked", double.NaN, other)],
            _ => _series,
        };
        Files = Packed([.. layout()]);
    }

    public YieldPanel Panel { get; }

    public (string Name, byte[] Bytes)[] Files { get; }

    /// <summary>What the user knows: the maturity in months behind each label and file.</summary>
    public Dictionary<string, double> Maturities { get; } = [];

    private IEnumerable<int> Rows => Enumerable.Range(0, Panel.Months);

    private static string Spelt(double months, string month, string year) => months < 12 ? $"{months}{month}" : $"{months / 12}{year}";

    private static string Opaque(string issuer, double months) => $"{issuer}{39_000 + 7 * months}";

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private string Date(int row) => $"{Panel.First + row}-28";

    private IEnumerable<string[]> Body() => Rows.Select(row => (string[])[Date(row), .. _series.Select(series => series.Cells[row])]);

    private IEnumerable<(string, IEnumerable<string[]>)> Wide() =>
        [
            (
                "curve",
                [
                    ["date", .. _series.Select(series => series.Label)],
                    .. Body(),
                ]
            ),
        ];

    private IEnumerable<(string, IEnumerable<string[]>)> Across() =>
        [
            (
                "curve",
                [
                    ["table", "item", .. Rows.Select(Date)],
                    .. _series.Select(series => (string[])["Rates", series.Label, .. series.Cells]),
                ]
            ),
        ];

    private IEnumerable<(string, IEnumerable<string[]>)> Long()
    {
        var header = Pick<string[]>(["date", "tenor", "yield", "lot"], ["day", "name", "q", "lot"], ["日期", "期限", "收益率", "量"]);
        var rows = Rows.SelectMany(_ => _series, (row, series) => new[] { Date(row), series.Label, series.Cells[row], $"{7 + row % 5}" });
        return [("curve", [header, .. rows])];
    }

    private IEnumerable<(string, IEnumerable<string[]>)> Titled() =>
        [
            (
                "curve",
                [
                    ["Made-up yields"],
                    ["Start Date", "1990-01-01"],
                    ["", .. _series.Select(series => series.Label)],
                    ["Dates", .. _series.Select(_ => "PX_LAST")],
                    .. Body(),
                ]
            ),
        ];

    private IEnumerable<(string, IEnumerable<string[]>)> WithLegend()
    {
        var codes = _series.Select((_, i) => $"CODE{(char)('A' + i)}").ToArray();
        foreach (var (code, months) in codes.Zip(Panel.Maturities.Prepend(double.NaN).Skip(double.IsNaN(_series[0].Maturity) ? 0 : 1)))
        {
            Maturities[code] = months;
        }

        var legend = codes.Zip(_series, (code, series) => new[] { code, series.Label });
        return [("curve", [["id", "label"], .. legend, ["OBSERVATIONS"], ["date", .. codes], .. Body()])];
    }

    /// <summary>Every other block runs backwards in time, so that no block can borrow the dates of another.</summary>
    private IEnumerable<(string, IEnumerable<string[]>)> Blocks()
    {
        string[] Line(int row) =>
            [
                .. _series
                    .Select((series, i) => (series.Cells, Row: i % 2 == 0 ? row : Panel.Months - 1 - row))
                    .SelectMany(block => new[] { Date(block.Row), block.Cells[block.Row], "" }),
            ];
        string[] tickers = [.. _series.SelectMany(series => new[] { series.Label, "", "" })];
        return [("curve", [tickers, [.. _series.SelectMany(_ => (string[])["Date", "PX_LAST", ""])], .. Rows.Select(Line)])];
    }

    /// <summary>Alone in its file, a price is just a number near 100 or 1, so these are always in percent.</summary>
    private IEnumerable<(string, IEnumerable<string[]>)> FileEach()
    {
        var named = _random.Next(2) == 0;
        foreach (var (i, months) in Panel.Maturities.Index())
        {
            var name = named ? $"Erewhon {Spelt(months, "-Month", "-Year")} Bond Yield" : $"download-{(char)('a' + i)}";
            Maturities[name] = months;
            var rows = Rows.Select(row => new[] { Date(row), $"{Panel[row, i] + 0.1}", $"{Panel[row, i]}", "1%" });
            yield return (name, [["Date", "Open", "Price", "Change %"], .. rows]);
        }
    }

    private (string, byte[])[] Packed((string Name, IEnumerable<string[]> Rows)[] tables)
    {
        var separator = Pick(",", ";", "\t");
        var mark = separator == ";" ? ',' : '.';
        string Cell(string cell) => double.TryParse(cell, out _) ? cell.Replace('.', mark) : cell;
        var encoding = Pick(Encoding.UTF8, Encoding.Unicode);
        var texts = Array.ConvertAll(tables, table =>
        {
            var text = string.Concat(table.Rows.Select(row => string.Join(separator, row.Select(Cell)) + "\n"));
            return (Name: $"{table.Name}.csv", Bytes: (byte[])[.. encoding.Preamble, .. encoding.GetBytes(text)]);
        });
        return _random.Next(5) switch
        {
            0 => [.. texts.Select(text => ($"{text.Name}.gz", Archives.Gzip(text.Bytes)))],
            1 => [("all.zip", Archives.Zip([.. texts, ("README.txt", "Made up."u8.ToArray())]))],
            2 =>
            [
                .. tables.Select(table =>
                    ($"{table.Name}.xlsx", Workbooks.Of(("Sheet1", table.Rows.Select(row => string.Join(',', row)))))
                ),
            ],
            _ => texts,
        };
    }
}
