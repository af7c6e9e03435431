namespace Grid.Tests.Papers;

public sealed class ThesisTests
{
    private static readonly (string Larger, string Smaller)[] Nestings =
    [
        ("FADNS-1", "DNS"),
        ("FADNS-2", "FADNS-1"),
        ("FADNS-3", "FADNS-2"),
        ("FADNS-4", "FADNS-3"),
        ("DNS-GARCH", "DNS"),
        ("DNS-TVL-EKF", "DNS"),
        ("DNS-TVL-UKF", "DNS"),
        ("SFADNS-EKF", "FADNS-2"),
        ("SFADNS-EKF", "DNS-GARCH"),
        ("SFADNS-EKF", "DNS-TVL-EKF"),
        ("SFADNS-UKF", "FADNS-2"),
        ("SFADNS-UKF", "DNS-GARCH"),
        ("SFADNS-UKF", "DNS-TVL-UKF"),
    ];

    [Fact]
    public async Task Djodikromo_2016()
    {
        using var run = await PaperRun.StartAsync("djodikromo-2016");
        var likelihoods = run.Fits.ToDictionary(fit => (fit["model"], fit["window_end"]), fit => fit.Number("log_likelihood"));
        Assert.All(likelihoods.Keys.Select(key => key.Item2).Distinct(), end =>
            Assert.All(Nestings, pair => Assert.True(likelihoods[(pair.Larger, end)] >= likelihoods[(pair.Smaller, end)] - 1e-3))
        );

        foreach (
            var (model, end, floor) in Reference("thesis-optima.csv")
                .Select(row => (row["model"], row["window_end"], row.Number("log_likelihood")))
                .Concat([("FADNS-2", "2009-12", 5646.4), ("SFADNS-EKF", "2009-12", 6761.1), ("SFADNS-UKF", "2009-12", 6723.2)])
                .Append(("SFADNS-EKF", "1997-12", 4140.4))
        )
        {
            var reached = likelihoods.TryGetValue((model, end), out var stored)
                ? stored
                : (await run.RowsAsync("fit", "--model", model)).First(row => row["name"] == "log_likelihood").Number("value");
            Assert.InRange(reached, floor - 0.05, floor + 100);
        }

        var table = (await run.RowsAsync("table")).ToDictionary(row => (row["model"], row["horizon"], row["maturity"]));
        Assert.All(Reference("thesis-dns-rmspe.csv"), expected =>
        {
            Assert.Equal(expected["count"], table[("DNS", expected["horizon"], expected["maturity"])]["count"]);
            Assert.Equal(expected.Number("rmspe"), table[("DNS", expected["horizon"], expected["maturity"])].Number("rmspe"), 0.002);
        });
        Assert.Equal("look-ahead: full-sample-factors", table[("EW-EKF", "1", "3")]["note"]);

        Assert.Equal(
            [-0.144, 0.277],
            run.Cells("DNS").Where(cell => cell["maturity"] == "3").Select(cell => Math.Round(cell.Number("replicated"), 3))
        );
        Assert.InRange(run.Cells("DNS-GARCH", 1, "6").Average(ComparedCells.Distance), 0, 0.0095);
        Assert.InRange(run.Cells("FADNS-2", 1, "6").Average(ComparedCells.Distance), 0, 0.035);
        Assert.InRange(run.Cells("DNS-TVL-EKF", 1, "6").Average(ComparedCells.Distance), 0, 0.075);
        Assert.InRange(run.Cells("DNS-TVL-UKF", 1, "6").Average(ComparedCells.Distance), 0, 0.155);
        Assert.InRange(run.Cells("SFADNS-EKF", 1, "6").Average(ComparedCells.Distance), 0, 0.18);
        Assert.InRange(run.Cells("SFADNS-EKF", 1, "8")[0].Number("replicated"), 0.6, 0.8);
        Assert.Contains("131 macro series explain 56.4%, 13.1%, 9.3%", (await run.GridAsync("describe", "--format", "csv")).Error);

        // Table 2.
        var correlations = (await run.RowsAsync("describe", "--correlations")).ToDictionary(row => row["series"]);
        Assert.Equal(0.902, correlations["3"].Number("120"), 0.0005);
        Assert.Equal(0.987, correlations["24"].Number("60"), 0.0005);

        using var output = new Workspace();
        Assert.Equal(0, (await run.GridAsync("report", "--output", output.PathOf("report.html"))).Code);
        Assert.InRange(new FileInfo(output.PathOf("report.html")).Length, 100_000, 5_000_000);
        var page = File.ReadAllText(output.PathOf("report.html"));
        Assert.Contains("no extension beats DNS at 6 or 12 months. Verdict: does not hold", page);
        Assert.Contains("each member of RMSPE-MAT-UKF had the lowest RMSPE over the last 24 months", page);
    }

    private static List<CsvRow> Reference(string file) => CsvRow.Parse(File.ReadAllText(Repository.PathOf("tests", "Reference", file)));
}
