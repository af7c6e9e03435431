using System.Globalization;
using Grid.Client.Reading.Cells;
using Grid.Numerics.Panels;

namespace Grid.Tests.Premia;

/// <summary>The bundled studies against the series that the Federal Reserve Banks publish.</summary>
public sealed class PublishedSeriesTests : IDisposable
{
    private readonly Workspace _workspace = new();

    [Fact]
    public async Task All_thirty_columns_of_the_New_York_Feds_term_premia_are_matched()
    {
        var published = CsvRow.Parse(File.ReadAllText(Published("ACMTermPremium-2025-06.csv")));
        var rows = await _workspace.RowsAsync("premia", "adrian-crump-moench-2013", "--models", "ACM", "--to", "2025-06");
        Assert.Equal(10 * published.Count, rows.Count);
        Assert.All(
            rows,
            (row, index) =>
            {
                var (theirs, years) = (published[index / 10], $"{row.Number("maturity") / 12:00}");
                Assert.Equal(
                    DateTime.Parse(theirs["DATE"], CultureInfo.InvariantCulture).ToString("yyyy-MM", CultureInfo.InvariantCulture),
                    row["date"]
                );
                Assert.Equal(theirs.Number($"ACMY{years}"), row.Number("fitted"), 1e-4);
                Assert.Equal(theirs.Number($"ACMRNY{years}"), row.Number("expected_rate"), 1e-4);
                Assert.Equal(theirs.Number($"ACMTP{years}"), row.Number("term_premium"), 1e-4);
            }
        );
    }

    /// <summary>
    /// The Fed's short-rate regression runs to 2026-07, and the study's funds rate ends in 2026-01.
    /// Its last value stands in for the six months between.
    /// </summary>
    [Theory]
    [InlineData(0, 0.15)]
    [InlineData(6, 0.1)]
    public async Task The_New_York_Feds_daily_ten_year_premium_is_matched(int monthsHeld, double basisPoints)
    {
        var published = CsvRow.Parse(File.ReadAllText(Published("ACMTP10-daily.csv"))).ToDictionary(row => row["date"]);
        var funds = CsvRow.Parse(File.ReadAllText(Needs.DataFile("fredmd-2026-02.csv")))[1..].ConvertAll(row => row["FEDFUNDS"]);
        var lines = funds.Concat(Enumerable.Repeat(funds[^1], monthsHeld)).Select((rate, t) => $"{Month.Of(1959, 1) + t},{rate}\n");
        var rows = await _workspace.RowsAsync([
            .. "premia adrian-crump-moench-2013 --models ACM --daily --to 2026-07 --at 120".Split(' '),
            .. new[] { "--set", $"yields.files={Needs.DataFile("feds200628-daily.csv")}" },
            .. new[] { "--macro", _workspace.Write("funds.csv", $"date,FEDFUNDS\n{string.Concat(lines)}") },
        ]);
        var errors = rows.Where(row => published.ContainsKey(row["date"]))
            .Select(row => 100 * (row.Number("term_premium") - published[row["date"]].Number("value")))
            .ToArray();
        Assert.True(errors.Length > 14_000);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, basisPoints);
    }

    [Fact]
    public async Task Wu_and_Xias_likelihood_and_shadow_rate_are_reached_from_a_rough_start()
    {
        var published = InputFile.Read(Published("shadowrate_US.xls")).Sheets()[0].Rows;
        var outcome = await _workspace.GridAsync(
            "premia",
            "wu-xia-2016",
            "--models",
            "WU-XIA",
            "--to",
            "2022-02",
            "--at",
            "12",
            "--format",
            "csv"
        );
        Assert.Contains("converged at a log likelihood of 853.090", outcome.Error);
        Assert.Equal(386, outcome.Rows.Count);
        Assert.All(
            outcome.Rows,
            (row, t) => Assert.Equal(double.Parse(published[t][1], CultureInfo.InvariantCulture), row.Number("shadow_rate"), 5e-4)
        );
    }

    /// <summary>That fit had 14187.35 with yields as decimals, and the decay 0.7371 a year.</summary>
    [Fact]
    public async Task The_arbitrage_free_fit_is_at_least_as_good_as_an_independent_one()
    {
        _workspace.Variables["GRID_DATA"] = Needs.RealData();
        var study = _workspace.Write(
            "afns.toml",
            """
            yields.files = ["UnsmFB_70-09.txt"]
            yields.from = "1987-01"
            yields.to = "2002-12"
            yields.maturities = [3, 6, 9, 12, 18, 24, 36, 48, 60, 84, 96, 108, 120]
            model = [{ name = "AFNS", family = "arbitrage-free", decay = "estimated" }]
            """
        );
        var rows = await _workspace.RowsAsync("fit", study, "--model", "AFNS");
        double Value(string name) => rows.Single(row => row["name"] == name).Number("value");
        Assert.InRange(Value("log_likelihood") + 192 * 13 * Math.Log(100), 14187.34, 14200);
        Assert.Equal(0.7371, 12 * Value("decay"), 0.001);
        Assert.Equal(2.31, Math.Sqrt(Value("curvature.variance")), 0.01);
    }

    public void Dispose() => _workspace.Dispose();

    private string Published(string name)
    {
        _workspace.Variables["GRID_DATA"] = Needs.RealData();
        _workspace.Variables["GRID_OFFLINE"] = "1";
        Needs.DataFile("feds200628.csv");
        return Needs.DataFile(name);
    }
}
