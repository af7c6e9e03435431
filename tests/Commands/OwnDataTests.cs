namespace Grid.Tests.Commands;

public sealed class OwnDataTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(1, 50, 4)]
    [InlineData(4, 100, 5)]
    [InlineData(8, 130, 5)]
    public async Task Init_writes_a_study_that_runs_and_forecasts(int maturities, int months, int forecasters)
    {
        var (file, study) = (
            _workspace.Write(
                "my \"yields\".csv".Replace('"', OperatingSystem.IsWindows() ? '\'' : '"'),
                Samples.Csv(Samples.Yields(months).Keep(new(Samples.Maturities[^maturities..])))
            ),
            _workspace.PathOf("s/study.toml")
        );
        Assert.Equal(0, (await _workspace.GridAsync("init", file, "--output", study)).Code);
        Assert.Equal(2, (await _workspace.GridAsync("init", file, "--output", study)).Code);
        Assert.Equal(forecasters, (await _workspace.RowsAsync("run", study)).DistinctBy(row => row["model"]).Count());
        var forecasts = await _workspace.RowsAsync("forecast", study, "--models", "ADAPTIVE,COMBINED");
        Assert.Equal(2 * 24 * maturities, forecasts.Count);
        Assert.All(forecasts, row =>
            Assert.True(
                row.Number("lower_90") < row.Number("lower_50")
                    && row.Number("lower_50") < row.Number("forecast")
                    && row.Number("upper_50") < row.Number("upper_90")
            )
        );
    }

    [Fact]
    public async Task Units_of_yields_and_maturities_change_no_forecast()
    {
        var yields = Samples.Yields(100);
        string[] files =
        [
            Samples.Csv(yields),
            Samples.Csv(yields, 0.01, months => $"{months / 12}"),
            Samples.Csv(yields, 100, months => $"{months}"),
        ];
        var outputs = new List<string>();
        foreach (var file in files)
        {
            outputs.Add(
                (
                    await _workspace.GridAsync(
                        "forecast",
                        "demo",
                        "--models",
                        "DNS,DNS-GARCH",
                        "--yields",
                        _workspace.Write("y.csv", file),
                        "--format",
                        "csv"
                    )
                ).Text
            );
        }

        Assert.Single(outputs.Distinct());
    }

    [Fact]
    public async Task A_forecast_equals_the_backtests_and_a_curve_gives_any_maturity()
    {
        var study = _workspace.Write("small.toml", Samples.SmallStudy);
        await _workspace.RowsAsync("run", study);
        static string Key(CsvRow row) => $"{row["model"]} {row["maturity"]} {row["forecast"]} {row["upper_90"]}";
        Assert.Equal(
            (await _workspace.RowsAsync("forecasts", "small", "--horizon", "6")).Where(row => row["origin"] == "2000-07").Select(Key),
            (await _workspace.RowsAsync("forecast", study, "--to", "2000-07", "--horizon", "6", "--models", "DNS,RW,FADNS,TVL,MIX")).Select(
                Key
            )
        );
        Assert.Equal(
            ["DNS 0", "DNS 12", "DNS 42.5", "DNS 360", "RW 12"],
            (await _workspace.RowsAsync("forecast", study, "--models", "DNS,RW", "--horizon", "1", "--at", "0,12,42.5,360")).Select(row =>
                $"{row["model"]} {row["maturity"]}"
            )
        );
    }

    /// <summary>
    /// Japan and the US run through their lowest yields. The nonlinear filters are slow on the smoothed British curves,
    /// so those get few windows.
    /// </summary>
    [Theory]
    [InlineData("jgbcme_all.csv", "1974-09", "2015-12", "2017-11")]
    [InlineData("boe-GLC-nominal-month-end-1970-2015.xlsx", "1998-01", "2015-09", "2015-12")]
    [InlineData("../data/FRB_H15.csv", "1993-10", "2019-12", "2021-11")]
    public async Task Other_countries_and_years_at_zero_give_finite_forecasts(string file, string from, string firstOrigin, string to)
    {
        var study = _workspace.Write(
            "s.toml",
            """
            horizons = [1]
            model = [
              { name = "DNS" }, { name = "GARCH", volatility = "garch" },
              { name = "EKF", decay = "time-varying" }, { name = "UKF", like = "EKF", filter = "unscented" },
              { name = "S1", curve = "svensson", decay = "estimated" }, { name = "S2", curve = "svensson", decay = "monthly" },
            ]
            """
        );
        await _workspace.RowsAsync(
            "run",
            study,
            "--yields",
            Path.Combine(Needs.PublishersFiles(), file),
            "--from",
            from,
            "--first-origin",
            firstOrigin,
            "--to",
            to
        );
        Assert.All(await _workspace.RowsAsync("forecasts", "s"), row => Assert.InRange(row.Number("forecast"), -3, 10));
        Assert.All(await _workspace.RowsAsync("fits", "s"), row =>
            Assert.True(row["status"] != "failed" && (row["status"] == "converged") == (row["reason"] == ""))
        );
    }
}
