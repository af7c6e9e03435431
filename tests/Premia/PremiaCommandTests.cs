using Grid.Numerics.Panels;

namespace Grid.Tests.Premia;

/// <summary>The three families as members of a study, and their command.</summary>
public sealed class PremiaCommandTests : IDisposable
{
    private const string Study = """
        benchmark = "RW"
        horizons = [1, 3]
        first_origin = "1995-10"
        yields = { files = ["yields.csv"] }
        macro = { file = "macro.csv" }
        model = [
          { name = "RW", curve = "none", dynamics = "random-walk" },
          { name = "ACM", family = "acm", factors = 3, short_rate_proxy = "FUNDS", proxy_until = "1990-12" },
          { name = "SHADOW", family = "shadow-rate", lower_bound = 0, estimate_until = "1996-01" },
          { name = "AFNS", family = "arbitrage-free" },
        ]
        combination = [{ name = "MIX", members = ["ACM", "SHADOW", "AFNS"] }]
        """;

    private static readonly YieldPanel Yields = MadeUpCurves.Months;

    private readonly Workspace _workspace = new();
    private readonly string _study;

    public PremiaCommandTests()
    {
        _study = _workspace.Write("s.toml", Study);
        _workspace.Write("yields.csv", Samples.Csv(Yields));
        WriteProxy((_, rate) => rate);
    }

    [Fact]
    public async Task Each_model_splits_every_months_yields_at_one_to_ten_years()
    {
        var outcome = await _workspace.GridAsync("premia", _study, "--format", "csv");
        Assert.StartsWith("model,date,maturity,yield,fitted,expected_rate,term_premium,shadow_rate,as_of,note\n", outcome.Text);
        Assert.Equal("1996-06-30", outcome.Rows[^1]["as_of"]);
        Assert.Contains("estimates from the whole sample, 1990-01 to 1996-06", outcome.Error);
        Assert.Contains("which are interpolated", outcome.Error);
        Assert.Equal(3 * 78 * 10, outcome.Rows.Count);
        Assert.All(
            outcome.Rows,
            row =>
            {
                Assert.Equal(row.Number("fitted"), row.Number("expected_rate") + row.Number("term_premium"), 1e-9);
                Assert.Equal(row["model"] == "SHADOW", double.IsFinite(row.Number("shadow_rate")));
                Assert.Equal(
                    Yields.Maturities.Contains(row.Number("maturity")),
                    Math.Abs(row.Number("yield") - row.Number("fitted")) < 0.6
                );
            }
        );

        var text = (await _workspace.GridAsync("premia", _study, "--models", "acm", "--to", "1995-03", "--at", "30,180")).Text;
        Assert.Contains("ACM in 1995-03", text);
        Assert.Contains("It prices no bond of 15Y or more.", text);
    }

    [Fact]
    public async Task A_run_in_two_parts_has_the_digits_of_a_whole_one_and_its_report_draws_the_premia()
    {
        using var whole = new Workspace();
        Assert.Contains("0 failed", (await whole.GridAsync("run", _study)).Error);
        Assert.Equal(0, (await _workspace.GridAsync("run", _study, "--to", "1996-03")).Code);
        Assert.Contains("12 fits computed", (await _workspace.GridAsync("run", _study)).Error);
        Assert.Equal(await whole.ResultsAsync("s"), await _workspace.ResultsAsync("s"));

        Assert.Equal(0, (await whole.GridAsync("report", "s", "--output", whole.PathOf("r.html"))).Code);
        var report = File.ReadAllText(whole.PathOf("r.html"));
        Assert.All(
            ["10Y yield of ACM", "yield of AFNS", "The shadow rate:", "whole sample"],
            words => Assert.Contains(words, report)
        );
    }

    /// <summary>The series is known a month after its date.</summary>
    [Fact]
    public async Task The_short_rates_proxy_reaches_a_forecast_and_its_key_only_once_it_is_known()
    {
        async Task<ILookup<string, string>> ForecastsAsync()
        {
            Assert.Equal(0, (await _workspace.GridAsync("run", _study, "--models", "ACM")).Code);
            var rows = await _workspace.RowsAsync("forecasts", "s", "--models", "ACM");
            return rows.ToLookup(row => row["origin"], row => row["forecast"]);
        }

        var before = await ForecastsAsync();
        WriteProxy((month, rate) => month >= Month.Of(1996, 1) ? rate + 3 : rate);
        var after = await ForecastsAsync();
        Assert.Equal(
            ["1996-02", "1996-03", "1996-04", "1996-05"],
            before.Where(origin => !origin.SequenceEqual(after[origin.Key])).Select(origin => origin.Key)
        );
    }

    [Theory]
    [InlineData("ACM", "pc1.risk_price.on.pc3")]
    [InlineData("SHADOW", "shadow_rate.mean")]
    [InlineData("AFNS", "slope.reversion")]
    public async Task Each_is_described_by_grid_fit(string model, string name)
    {
        var rows = await _workspace.RowsAsync("fit", _study, "--model", model);
        Assert.True(double.IsFinite(rows.Single(row => row["name"] == name).Number("value")));
        Assert.All(
            rows.Where(row => row["section"] == "error" && row["name"] == "rmse"),
            row => Assert.InRange(row.Number("value"), 0, 0.3)
        );
    }

    [Theory]
    [InlineData("adrian-crump-moench-2013", "ACM runs without proxy_until and short_rate_proxy")]
    [InlineData("wu-xia-2016", "WU-XIA runs without estimate_until and lower_bound")]
    public async Task A_bundled_study_runs_on_other_yields_without_any_download_and_says_what_it_drops(string study, string note)
    {
        var outcome = await _workspace.GridAsync("premia", study, "--yields", _workspace.PathOf("yields.csv"), "--format", "csv");
        Assert.Contains(note, outcome.Error);
        Assert.Equal(2 * 78 * 10, outcome.Rows.Count);
    }

    [Fact]
    public async Task A_bound_that_the_yields_contradict_is_pointed_out()
    {
        var lowest = Yields.Column(0).Min();
        _workspace.Write("yields.csv", Samples.Csv(Yields.Map((_, _, yield) => yield - lowest - 1.5)));
        Assert.Contains("lies well below the bound", (await _workspace.GridAsync("premia", _study, "--models", "SHADOW")).Text);
    }

    [Theory]
    [InlineData("'FUNDS'", "'FUND'", "Did you mean 'FUNDS'")]
    [InlineData(", proxy_until = '1990-12'", "", "need each other")]
    [InlineData("factors = 3", "factors = 5, longest_maturity = 36", "bonds up to 48 months")]
    [InlineData("lower_bound = 0", "forwards = [3, 12, 60]", "4 to 24 whole numbers")]
    [InlineData("lower_bound = 0", "forwards = [3, 12, 60, 240]", "the longest maturity is 120")]
    [InlineData("lower_bound = 0", "window = 60", "cannot roll")]
    [InlineData("'arbitrage-free'", "'arbitrage-free', decay = 'time-varying'", "only a constant decay")]
    [InlineData("'arbitrage-free'", "'arbitrage-free', dynamics = 'var'", "dynamics has no effect")]
    public async Task A_setting_that_cannot_work_is_refused(string right, string wrong, string message)
    {
        _workspace.Write("s.toml", Study.Replace('"', '\'').Replace(right, wrong));
        var outcome = await _workspace.GridAsync("premia", _study);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task Models_that_do_not_price_risk_are_refused_and_a_failed_fit_is_named()
    {
        Assert.Contains("These do: ACM, SHADOW, AFNS", (await _workspace.GridAsync("premia", _study, "--models", "RW")).Error);
        Assert.Contains("\"shadow-rate\"", (await _workspace.GridAsync("premia", "demo")).Error);
        var outcome = await _workspace.GridAsync("premia", _study, "--to", "1991-06");
        Assert.Equal(1, outcome.Code);
        Assert.All(["ACM", "SHADOW", "AFNS"], model => Assert.Contains($"The fit of {model} failed: the window has", outcome.Error));
    }

    public void Dispose() => _workspace.Dispose();

    /// <summary>It ends before the yields do.</summary>
    private void WriteProxy(Func<Month, double, double> change)
    {
        var rates = Yields.Slice(new(Yields.First, Yields.Last - 2)).KeepColumns([0]).Map((t, _, rate) => change(Yields.First + t, rate));
        _workspace.Write("macro.csv", Samples.Csv(rates, label: _ => "FUNDS"));
    }
}
