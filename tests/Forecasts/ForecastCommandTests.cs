using System.Xml.Linq;

namespace Grid.Tests.Forecasts;

public sealed class ForecastCommandTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task It_opens_with_todays_curve_the_recommended_forecast_and_its_record_and_draws_them()
    {
        var study = await InitAsync(130);
        var text = (await _workspace.GridAsync("forecast", study, "--output", _workspace.PathOf("f.svg"))).Text;
        Assert.Matches(@"(?s)^Today's curve, and the forecast of ADAPTIVE.*2000-10 +today.*record of ADAPTIVE.*other models.*DNS", text);
        var trace = (await _workspace.RowsAsync("run", study)).First(row => row["model"] == "ADAPTIVE" && row["maturity"] == "trace");
        Assert.Matches(
            $"1M +{trace["count"]} +{trace.Number("ratio"):F3} +{trace.Number("coverage_50"):F2} +{trace.Number("coverage_90"):F2}",
            text
        );
        Assert.Equal(4, XDocument.Load(_workspace.PathOf("f.svg")).Root!.Elements().Count(element => element.Name.LocalName == "svg"));
        Assert.Equal(0, (await _workspace.GridAsync("forecast", study, "--horizon", "6", "--output", _workspace.PathOf("f.html"))).Code);
        Assert.Contains("The 10Y yield, forecast by ADAPTIVE", File.ReadAllText(_workspace.PathOf("f.html")));
    }

    /// <summary>The sample is longer than the bands' memory, so the command backtests only part of it.</summary>
    [Fact]
    public async Task Its_forecasts_and_bands_are_those_of_a_later_run_which_computes_only_the_new_month()
    {
        var study = await InitAsync(200);
        string[] common = ["--set", "first_origin=\"1994-12\"", "--set", "floor=3"];
        await _workspace.RowsAsync(["run", study, "--to", "2006-07", .. common]);
        Assert.Contains(" 6 fits computed", (await _workspace.GridAsync(["run", study, .. common])).Error);
        static string Key(CsvRow row) => string.Join(' ', row.Columns.Except(["actual", "note"]).Select(column => row[column]));
        var stored = await _workspace.RowsAsync("forecasts", "study", "--horizon", "6", "--levels", "99");
        string[] asked =
        [
            "forecast",
            study,
            "--to",
            "2006-01",
            "--horizon",
            "6",
            "--levels",
            "99",
            "--models",
            "RW,ADAPTIVE,DNS,DNS-ES,COMBINED",
        ];
        Assert.Equal(
            stored.Where(row => row["origin"] == "2006-01").Select(Key),
            (await _workspace.RowsAsync([.. asked, .. common])).Select(Key)
        );
        Assert.Equal(3, stored.Min(row => row.Number("lower_99")));
    }

    [Theory]
    [InlineData("hikes", "explosive.*family = \"adaptive\"")]
    [InlineData("study", "macro factor lay [0-9]+ standard deviations.*replace_outliers")]
    public async Task A_wild_forecast_has_a_warning_with_cause_and_remedy_in_text_and_in_its_rows(string study, string warning)
    {
        var path = Case("explosive-forecast-no-warning", study);
        Assert.Matches(
            $"(?s)[0-9]!.*Warning for .*{warning.Replace(" ", @"\s+")}",
            (await _workspace.GridAsync("forecast", path, "--horizon", "12,24")).Text
        );
        var wild = (await _workspace.RowsAsync("forecast", path)).FindAll(row => row.Number("forecast") is < -2 or > 12);
        Assert.NotEmpty(wild);
        Assert.All(wild, row => Assert.Matches($"^warning: .*{warning}", row["note"]));
    }

    [Fact]
    public async Task A_curve_that_misses_todays_yield_is_told_to_anchor_and_its_combination_is_warned_too()
    {
        _workspace.Write("y.csv", Samples.Csv(Samples.Yields(90).Map((_, i, yield) => yield + (i == 4 ? 2 : 0))));
        var study = _workspace.Write(
            "s.toml",
            """
            yields = { files = ["y.csv"] }
            model = [{ name = "NS", estimator = "two-step" }, { name = "HELD", like = "NS", anchor = true }]
            combination = [{ name = "BOTH", members = ["NS", "HELD"] }]
            """
        );
        var notes = (await _workspace.RowsAsync("forecast", study, "--horizon", "12", "--models", "NS,HELD,BOTH")).Where(row =>
            row["maturity"] == "36"
        );
        Assert.Collection(
            notes,
            row => Assert.Contains("anchor = true", row["note"]),
            row => Assert.Empty(row["note"]),
            row => Assert.Contains("averages NS", row["note"])
        );
    }

    [Fact]
    public async Task A_missing_forecast_has_its_reason()
    {
        var outcome = await _workspace.GridAsync("forecast", Case("last-yield-blank", "study"), "--horizon", "1", "--format", "csv");
        Assert.Matches("RW has no forecast at 10Y: the yield of 2013-12 is missing", outcome.Error);
    }

    [Fact]
    public async Task At_the_lower_bound_the_report_finds_fault_with_normal_bands_and_adaptive_ones_respect_a_floor()
    {
        var study = Case("bands-at-the-lower-bound", "floor");
        await _workspace.RowsAsync("run", study);
        await _workspace.GridAsync("report", "floor", "--output", _workspace.PathOf("r.html"));
        var report = File.ReadAllText(_workspace.PathOf("r.html"));
        Assert.Matches("bands of RW, DNS are badly calibrated", report);
        Assert.Contains("nothing beats the random walk", report);
        var rows = await _workspace.RowsAsync(
            "forecast",
            study,
            "--at",
            "3",
            "--models",
            "RW",
            "--set",
            "bands=\"adaptive\"",
            "--set",
            "floor=0"
        );
        Assert.Equal(0, rows[^1].Number("lower_90"));
        Assert.InRange(rows[^1].Number("upper_90"), 0.1, 1.5);
    }

    private static string Case(string folder, string study) => Repository.PathOf("tests", "Forecasts", "Cases", folder, $"{study}.toml");

    private async Task<string> InitAsync(int months)
    {
        var yields = _workspace.Write("yields.csv", Samples.Csv(Samples.Yields(months)));
        Assert.Equal(0, (await _workspace.GridAsync("init", yields, "--output", _workspace.PathOf("study.toml"))).Code);
        return _workspace.PathOf("study.toml");
    }
}
