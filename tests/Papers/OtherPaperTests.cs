using Grid.Client.Comparison;

namespace Grid.Tests.Papers;

/// <summary>The agreements with the papers that an independent implementation also found.</summary>
public sealed class OtherPaperTests
{
    [Fact]
    public async Task De_Pooter_2007()
    {
        using var run = await PaperRun.StartAsync("de-pooter-2007");
        run.Cells("RW", tables: "9").Where(cell => cell["maturity"] != "trace").AllWithin(0);
        Assert.Contains("fewer forecasts than the count at 1m.", (await run.GridAsync("table")).Text);
        run.Cells("AR NS2-3-AR NS2-3-VAR", tables: "9 10").AllWithin(0.01);
        Assert.InRange(run.Cells("VAR").Average(ComparedCells.Distance), 0, 0.02);

        // Table 4's correlations of the level and slope with each other, and of the curvature with its proxy.
        var fit = (await run.RowsAsync("fit", "--model", "NS2-3-AR"))
            .Where(row => row["section"] == "correlation")
            .ToDictionary(row => row["name"]);
        Assert.Equal(-0.280, fit["level.with.slope"].Number("value"), 0.02);
        Assert.Equal(0.992, fit["curvature.with.proxy.curvature"].Number("value"), 0.005);

        // The independent figure is 0.02. One cell here, NS1-3-AR's for the 3-month yield one month ahead, is 1.015 against 1.04.
        run.Cells("NS1-3-AR NS1-4-AR", tables: "5 6 7 8").AllWithin(0.021);
        Assert.Equal(
            0.9,
            (await run.RowsAsync("table", "--horizon", "12"))
                .Single(row => row["model"] == "NS1-4-AR" && row["maturity"] == "trace")
                .Number("ratio"),
            0.02
        );
    }

    [Fact]
    public async Task De_Pooter_Ravazzolo_and_van_Dijk_2010()
    {
        using var run = await PaperRun.StartAsync("de-pooter-ravazzolo-van-dijk-2010");
        (string Model, double One, double Twelve)[] distances =
        [
            ("AR", 0.01, 0.03),
            ("NS2-VAR", 0.02, 0.04),
            ("VAR-X", 0.02, 0.02),
            ("NS2-AR", 0.05, 0.06),
            ("AR-X", 0.02, 0.07),
            ("NS2-VAR-X", 0.09, 0.15),
        ];
        Assert.All(distances, expected =>
        {
            Assert.InRange(run.Cells(expected.Model, 1).Average(ComparedCells.Distance), 0, expected.One + 0.005);
            Assert.InRange(run.Cells(expected.Model, 12).Average(ComparedCells.Distance), 0, expected.Twelve + 0.005);
        });
        Assert.All(await run.RowsAsync("table"), row => Assert.Equal("120", row["count"]));
        Assert.Contains("explain 33.8%, 20.3%, 7.6%", (await run.GridAsync("describe", "--format", "csv")).Error);
        var inclusion = (await run.RowsAsync("weights", "--summary", "--models", "FC-MCS-EW"))
            .Select(row => row.Number("inclusion_rate"))
            .ToArray();
        Assert.Equal((0, 1), (inclusion.Min(), inclusion.Max()));
    }

    [Fact]
    public async Task Yeh_2019()
    {
        using var run = await PaperRun.StartAsync("yeh-2019");
        run.Cells("RW").Where(cell => cell["maturity"] != "trace").AllWithin(0);
        run.Cells("NS AS NS-ES AS-ES", 1).AllWithin(0.02);

        // The independent figure is 0.03. One cell here, AS-ES's for the 120-month yield, is 0.936 against 0.90.
        run.Cells("NS-ES AS-ES", 12).AllWithin(0.032);
        run.Cells("NS AS", 12).AllWithin(0.08);
        async Task<Dictionary<string, double>> FitAsync(string model) =>
            (await run.RowsAsync("fit", "--model", model))
                .Where(row => row["section"] == "parameter" || row["name"] == "log_likelihood")
                .ToDictionary(row => row["name"], row => row.Number("value"));
        var (plain, adjusted) = (await FitAsync("NS"), await FitAsync("AS"));
        Assert.Equal(
            (1982.66, 0.0457, 0, 2576.59),
            (
                Math.Round(plain["log_likelihood"], 2),
                Math.Round(plain["decay"], 4),
                Math.Round(plain["noise.variance.6"], 6),
                Math.Round(adjusted["log_likelihood"], 2)
            )
        );

        async Task<IEnumerable<double>> RatiosAsync(params string[] options) =>
            (await run.RowsAsync("run", ["--models", "TVW-0.05", .. options]))
                .Where(row => row["model"] == "TVW-0.05" && row["horizon"] == "12")
                .Select(row => row.Number("ratio"));
        using var output = new Workspace();
        Assert.Equal(0, (await run.GridAsync("report", "--output", output.PathOf("report.html"))).Code);
        Assert.Contains("TVW-0.10 looks ahead; the best forecast that does not is AS-ES", File.ReadAllText(output.PathOf("report.html")));
        Assert.Contains("The average fitted curve of NS-MS", File.ReadAllText(output.PathOf("report.html")));
        run.Cells("TVW-0.05", 12).AllWithin(0.05);
        Assert.All(await RatiosAsync(), ratio => Assert.InRange(ratio, 0, 1));
        Assert.All(await RatiosAsync("--no-look-ahead"), ratio => Assert.InRange(ratio, 1, 1.3));
    }

    [Fact]
    public async Task De_Vlieger_2017()
    {
        using var run = await PaperRun.StartAsync("de-vlieger-2017");
        run.Cells("OLS OLS-RW").AllWithin(0, lastDigit: 0.001);
        run.Cells("OLS-AR M4-AR OLS-ARQ").AllWithin(0.001, lastDigit: 0.001);
        Assert.Equal("look-ahead: month-before-target", run.Cells("OLS-AR", 12)[0]["note"]);
        var exploded = (await run.RowsAsync("table"))
            .Where(row => row["exploded"] != "0")
            .Select(row => row["model"].Split('-')[0])
            .ToHashSet();
        Assert.Contains("NLS", exploded);
        Assert.Empty(exploded.Intersect(["OLS", "M4"]));
        var honest = await run.RowsAsync("run", "--models", "OLS-AR", "--no-look-ahead");
        Assert.Equal(
            2.52,
            honest.Single(row => (row["model"], row["horizon"], row["maturity"]) == ("OLS-AR", "12", "3")).Number("rmspe"),
            0.005
        );
    }

    [Theory]
    [InlineData("rmspe_ratio", "1.00", 1.019, "matches")]
    [InlineData("rmspe_ratio", "1.00", 0.96, "close")]
    [InlineData("rmspe_ratio", "3.00", 3.055, "differs")]
    [InlineData("rmspe_bp", "300.0", 305.5, "matches")]
    [InlineData("fit_mean", "0.001", 0.0014, "matches")]
    [InlineData("fit_mean", "-0.140", -0.144, "close")]
    [InlineData("rmspe", "0.5", double.NaN, "differs")]
    public void Verdicts_follow_their_thresholds(string statistic, string printed, double replicated, string verdict) =>
        Assert.Equal(verdict, ComparisonViews.Name(new PublishedCell("1", statistic, default, 1, "M", "3", printed).Judge(replicated)));
}
