using System.Text;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Tests.Reading;

/// <summary>Small files with made-up values, in the layouts that publishers and spreadsheets use.</summary>
public sealed class LayoutTests
{
    /// <summary>Each holds 1.5 and 2.25 for January 2020, and 1.25 and 2.5 for February, at 3 and 120 months.</summary>
    internal static readonly string[] Layouts =
    [
        "date,3M,10Y\n2020-01,1.5,2.25\n2020-02,1.25,2.5\n",
        "Yields of Utopia\n\nDatum;10 Jahre;3 Monate\n29.02.2020;2,5;1,25\n;;\n31.01.2020;2,25;1,5\nQuelle: made up\n",
        "\t\t3\t120\n20200131\t1.5\t2.25\n20200228\t1.25\t2.5\n",
        "Date  3  120\n202001  1.5  2.25\n202002  1.25  2.5\n",
        "Date,\"3 Mo\",\"10 Yr\"\n02/28/2020,1.25,2.5\n02/27/2020,9,9\n01/31/2020,1.5,N/A\n01/30/2020,9,2.25\n",
        "observation_date,DFF,DGS3MO,DGS10,DFII10\n2020-01-31,7,1.5,2.25,0.1\n2020-02-27,7,1.25,2.5,0.1\n2020-02-28,7,.,,0.1\n",
        "Date,ZC025YR,ZC1000YR\n2020-01-31,0.015,0.0225\n2020-02-28,0.0125,0.025\n",
        "time,0.25 yrs,10 yrs\n2020M01,1.5%,2.25%\n2020M02,1.25%,2.5%\n",
        "date,3M,120M\n43861,150,225\n43889,125,250\n",
        "基準日,3ヶ月,10年\nR2.1.31,1.5,2.25\nR2.2.28,1.25,2.5\n",
        "date,maturity,yield\n31-Jan-20,3M,1.5\n31-Jan-20,10Y,2.25\n28-Feb-20,10Y,2.5\n28-Feb-20,3M,1.25\n",
        "2020-01,2020-02,2020-03,2020-04,2020-05,item\n1.5,1.25,,,,3M\n2.25,2.5,,,,10Y\n",
        "Year,Month,3M,10Y\n2020,1,1.5,2.25\n2020,2,1.25,2.5\n",
    ];

    public static TheoryData<string> Files => [.. Layouts];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_layout_gives_the_same_panel_in_every_encoding(string text) =>
        Assert.All(
            [
                Encoding.UTF8.GetBytes(text),
                [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text.Replace("\n", "\r\n"))],
                (byte[])[.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
            ],
            bytes =>
            {
                var yields = Read(bytes);
                Assert.Equal(Month.Of(2020, 1), yields.First);
                Assert.Equal([3, 120, 1.5, 2.25, 1.25, 2.5], (double[])[.. yields.Maturities, .. yields.Values.Span]);
            }
        );

    [Theory]
    [InlineData("date,3M\n2020-01,1.5\n2020-02,oops\n2020-03,1.5\n", "line 3")]
    [InlineData("date,3M\n2020-01,1.5\n2020-01,1.6\n", "two values")]
    [InlineData("date,3M\n2020-01,1.5\n2020-02,1.5\n2020-04,1.5\n", "no row for 2020-03")]
    [InlineData("date,3M\n2020-01,1.5\n2020-13,1.5\n2020-03,1.5\n", "not a date")]
    [InlineData("date,BETA0,TAU1\n2020-01,1.5,2\n2020-02,1.5,2\n", "no yield history")]
    [InlineData("date,3M\n2020-01,\"1.5\n2020-02,1.5\n", "quotation")]
    [InlineData("", "no yield history")]
    public void A_fault_is_named_with_its_file(string text, string words) =>
        Assert.Matches($"^y.csv.*{words}", Assert.Throws<RefusedException>(() => Read(Encoding.UTF8.GetBytes(text))).Message);

    [Fact]
    public void Yields_in_percent_near_zero_are_not_rescaled() =>
        Assert.Equal([-0.12, 0.05, -0.15, 0.11], Read("date,0,10Y\n2020-01,-0.12,0.05\n2020-02,-0.15,0.11\n"u8.ToArray()).Values.ToArray());

    [Fact]
    public void Where_files_overlap_the_first_wins() =>
        Assert.Equal(
            [1.5, double.NaN, 1.6, 3.1, 2.7, 3.2],
            Read("date,3M\n2020-01,1.5\n2020-02,1.6\n"u8.ToArray(), "date,3M,1Y\n2020-02,2.6,3.1\n2020-03,2.7,3.2\n"u8.ToArray())
                .Values.ToArray()
        );

    [Theory]
    [InlineData("sasdate,OUTPUT,S&P 500\nTransform:,5,2\n1/31/2020,-1.5,3000\n2/29/2020,2,\n,,\n")]
    [InlineData("sasdate\tOUTPUT\tS&P 500\nTransform:\t5\t2\n1/31/2020\t-1.5\t3000\n2/29/2020\t2\t\n")]
    [InlineData("date,OUTPUT,S&P 500\n,%,index\ntcode,5,2\n2020-01,1.5-,\"3,000.0\"\n2020-02,2,NA\n")]
    [InlineData("Made up\ndate,OUTPUT,S&P 500,comment\ncodes,5,2,1\n2020-01,(1.5),3000,early\n2020-02,2,,late\n")]
    public void Macro_layouts_give_the_same_series(string text)
    {
        var notes = new List<string>();
        var macro = MacroReader.Read(new("m.csv", Encoding.UTF8.GetBytes(text)), new(), notes);
        Assert.Equal([("OUTPUT", 5), ("S&P 500", 2)], macro.Series.Select(series => (series.Name, series.TransformationCode)));
        Assert.Equal([-1.5, 2, 3000, double.NaN], macro.Series.SelectMany(series => series.Values));
        Assert.Equal(
            text.Contains("comment", StringComparison.Ordinal),
            notes.Exists(note => note.Contains("'comment'", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("level", "1928.2", "2288.4")]
    [InlineData("level", "43861", "43920")]
    [InlineData("level", "202003", "202004")]
    [InlineData("released", "2020-03-05", "2020-04-05")]
    public void Values_and_other_dates_do_not_date_the_columns_after_them(string heading, string first, string second)
    {
        var text = $"date,before,{heading},after\n2020-01,1,{first},3\n2020-02,2,{second},4\n";
        var macro = MacroReader.Read(new("m.csv", Encoding.UTF8.GetBytes(text)), new(), []);
        Assert.Equal(Month.Of(2020, 1), macro.First);
        Assert.Equal([3, 4], macro.Series[^1].Values);
    }

    [Fact]
    public async Task Real_downloads_are_read_with_no_flags()
    {
        var folder = Needs.PublishersFiles();
        using var workspace = new Workspace();
        foreach (var expected in CsvRow.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "expected.csv"))))
        {
            var rows = await workspace.RowsAsync(["data", "show", .. Directory.GetFiles(folder, expected["file"])]);
            Assert.Equal(
                (expected["file"], expected["first_month"], expected["last_month"], expected["maturities"]),
                (expected["file"], rows[0]["date"], rows[^1]["date"], $"{rows.DistinctBy(row => row["maturity"]).Count()}")
            );
            Assert.Equal(
                expected.Number("yield"),
                rows.Single(row => row["date"] == expected["month"] && row["maturity"] == expected["maturity"]).Number("yield"),
                1e-5
            );
        }

        foreach (var file in new[] { "anbima-CurvaZero_.csv", "bundesbank-BBSIS-beta0-de.csv" })
        {
            Assert.Contains("no yield history", (await workspace.GridAsync("data", "show", Path.Combine(folder, file))).Error);
        }
    }

    internal static YieldPanel Read(params byte[][] files) =>
        YieldReader.Read(files.Select(bytes => new InputFile("y.csv", bytes)), new(), new(), []).Panel;
}
