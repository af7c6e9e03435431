namespace Grid.Tests.Laws;

/// <summary>Small made-up inputs on which two routes could disagree, or a comparison could be unfair.</summary>
public sealed class CaseTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Two_equal_first_quotes_do_not_take_over_the_adaptive_forecast()
    {
        var study = Case("first-change-zero");
        var without = await _workspace.RowsAsync("run", study, "--yields", Case("first-change-zero", "without-those-two.csv"));
        var ratio = Trace(await _workspace.RowsAsync("run", study), "ADAPTIVE").Number("ratio");
        Assert.Equal(Trace(without, "ADAPTIVE").Number("ratio"), ratio, 0.002);
        Assert.Equal(1.01, ratio, 0.01);
    }

    [Fact]
    public async Task Replications_under_one_benchmark_are_not_used_for_another_but_serve_a_renamed_study()
    {
        string[] run = ["run", Case("stale-bootstrap-benchmark"), "--bootstrap", "20"];
        await _workspace.RowsAsync(run);
        await _workspace.RowsAsync([.. run, "--set", "benchmark=ROLL"]);
        Assert.Equal(0.15, Trace(await _workspace.RowsAsync("tests", "study", "--test", "bootstrap"), "RW").Number("p_value"));
        string[] renamed = ["--set", "model.RW.name=WALK", "--set", "title=Other", "--set", "bands=adaptive", "--dry-run"];
        Assert.Matches(@"replications +20 +20 ", (await _workspace.GridAsync([.. run, .. renamed])).Text);
    }

    [Fact]
    public async Task Forecasts_of_one_maturity_are_not_ranked_over_the_whole_curve()
    {
        var summary = (await _workspace.GridAsync("run", Case("partial-trace"))).Text;
        Assert.Matches(@"(?s)\nADAPTIVE .*\nMINE .*Not ranked.*MINE\s+\(1\s+of\s+5\s+maturities\)", summary);
        var table = await _workspace.RowsAsync("table", "study");
        Assert.Equal("", Trace(table, "MINE")["ranked_ratio"]);
        Assert.Contains("only 1 of 5 maturities", Trace(table, "MINE")["note"]);
        await _workspace.GridAsync("report", "study", "--output", _workspace.PathOf("r.html"));
        var report = File.ReadAllText(_workspace.PathOf("r.html"));
        Assert.DoesNotContain("MINE is best", report);
        Assert.Single(System.Text.RegularExpressions.Regex.Matches(report, @"<td>MINE 0\.\d+"));
    }

    [Fact]
    public async Task Bands_that_start_late_stand_beside_the_benchmarks_of_the_same_months()
    {
        await _workspace.RowsAsync("run", Case("crps-on-other-months"));
        Assert.Matches(
            @"\nRW +67 .* 0\.3121 .* 67\nRW on the forecasts of MINE +67 .* 0\.2988 .* 30\nMINE +67 .* 0\.2988 .* 30\n",
            (await _workspace.GridAsync("table", "study", "--bands")).Text
        );
    }

    [Fact]
    public async Task A_maturity_that_is_not_evaluated_has_the_band_that_it_would_have_if_all_were()
    {
        string[] forecast = ["forecast", Case("bands-outside-evaluate"), "--at", "42,120", "--horizon", "12", "--format", "csv"];
        var narrowed = await _workspace.GridAsync([.. forecast, "--set", "evaluate=3"]);
        Assert.Equal((await _workspace.GridAsync(forecast)).Text, narrowed.Text);
        Assert.Equal(-2.43, narrowed.Rows[^1].Number("lower_90"), 0.005);
    }

    [Fact]
    public async Task A_trimmed_mean_has_no_forecast_where_a_member_has_none()
    {
        await _workspace.RowsAsync("run", Case("trimmed-mean-missing-member"));
        var forecasts = await _workspace.RowsAsync("forecasts", "study");
        var cells = forecasts.ToLookup(row => row["model"], row => (row["origin"], row["maturity"]));
        Assert.Equal([("2006-10", "120")], cells["TRIM"]);
        Assert.Equal(cells["EQ"], cells["TRIM"]);
    }

    [Fact]
    public async Task Maturities_that_are_first_quoted_later_move_no_familys_forecast()
    {
        string[] models = ["", "estimator = 'two-step'", "curve = 'affine'", "curve = 'principal-components'"];
        var all = models.Concat(Numerics.Families.SpecReader.FamilyNames.Select(family => $"family = '{family}'"));
        var study = _workspace.Write(
            "study.toml",
            "horizons = [12]\nfirst_origin = '2004-10'\nbands = 'adaptive'\n"
                + string.Concat(all.Select((keys, index) => $"[[model]]\nname = 'M{index}'\n{keys}\n"))
        );
        string[] yields = ["--yields", Case("later-maturity-moves-adaptive", "yields.csv")];
        await _workspace.RowsAsync(["run", study, .. yields]);
        var stored = (await _workspace.RowsAsync("forecasts", "study")).FindAll(row => row["origin"] == "2004-12");
        var today = await _workspace.RowsAsync(["forecast", study, .. yields, "--to", "2004-12", "--horizon", "12"]);
        Assert.Equal(all.Count(), stored.DistinctBy(row => row["model"]).Count());
        Assert.Equal(stored.Select(row => row["forecast"]), today.Select(row => row["forecast"]));
        Assert.All(stored.Zip(today), pair => Assert.Equal(pair.First.Number("upper_90"), pair.Second.Number("upper_90"), 1e-12));
    }

    [Fact]
    public async Task Todays_band_does_not_learn_from_errors_that_looked_ahead()
    {
        string[] forecast = ["forecast", Case("peeking-errors-narrow-bands"), "--horizon", "12", "--at", "120"];
        var text = (await _workspace.GridAsync(forecast)).Text;
        Assert.Contains("[2.52, 6.49]", text);
        Assert.Equal((await _workspace.GridAsync([.. forecast, "--no-look-ahead"])).Text, text);
    }

    [Fact]
    public async Task An_anchor_is_refused_with_the_look_ahead_at_the_month_before_the_target()
    {
        var outcome = await _workspace.GridAsync("run", Case("anchor-month-before-target"));
        Assert.Equal(2, outcome.Code);
        Assert.Matches("'DA' cannot have anchor = true .*month-before-target", outcome.Error);
        Assert.Equal(0, (await _workspace.GridAsync("run", Case("anchor-month-before-target"), "--no-look-ahead")).Code);
    }

    [Fact]
    public async Task Yearly_forecasts_of_a_year_ahead_are_tested_as_not_overlapping()
    {
        await _workspace.RowsAsync("run", Case("yearly-forecasts"));
        var test = Trace(await _workspace.RowsAsync("tests", "study", "--test", "diebold-mariano", "--lags", "0"), "MINE");
        Assert.Equal(0.61, test.Number("p_value"), 0.005);
        Assert.All(await _workspace.RowsAsync("tests", "study"), row => Assert.NotEmpty(row["p_value"]));
    }

    private static string Case(string folder, string file = "study.toml") => Repository.PathOf("tests", "Cases", folder, file);

    private static CsvRow Trace(List<CsvRow> rows, string model) => rows.Single(row => row["model"] == model && row["maturity"] == "trace");
}
