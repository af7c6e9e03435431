using System.Text.RegularExpressions;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Tests.Sweeps;

public sealed class SweepRunTests : IDisposable
{
    private const string Study = """
        horizons = [1, 3]
        first_origin = "1996-12"
        yields = { files = ["us.csv"] }
        model = [
          { name = "RW", curve = "none", dynamics = "random-walk" },
          { name = "NS", estimator = "two-step", vary = { decay = "0.03..0.09/0.02", window = [40, 60, "default"] } },
        ]
        """;

    private readonly Workspace _workspace = new();
    private readonly string _study;

    public SweepRunTests()
    {
        _workspace.Write("us.csv", Samples.Csv(Samples.Yields(130)));
        _workspace.Write("new zealand.csv", Samples.Csv(Samples.Yields(120).Map((t, i, yield) => yield + 0.1 * Math.Sin(t * t + i))));
        _study = _workspace.Write("s.toml", Study);
    }

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task The_verdict_and_the_medians_are_those_of_the_table_and_of_a_combination_that_follows_the_best()
    {
        string[] chosen = ["members=NS", "weights=best", "by=average"];
        var table = await _workspace.RowsAsync(["run", _study, .. chosen.SelectMany(key => new[] { "--set", $"combination.C.{key}" })]);
        Assert.Equal(["sweep", "decay", "window"], table[0].Columns.TakeLast(3));
        var verdicts = await _workspace.RowsAsync("sweep", "s");
        Assert.Equal(2, verdicts.Count);
        foreach (var verdict in verdicts)
        {
            var traces = table.FindAll(row => row["horizon"] == verdict["horizon"] && row["maturity"] == "trace");
            var best = traces.Where(row => row["sweep"] == "NS").MinBy(row => row.Number("ratio"))!;
            Assert.Equal(best["model"], verdict["best"]);
            Assert.Equal(best.Number("ratio"), verdict.Number("best_ratio"), 1e-12);
            Assert.Equal(traces.Single(row => row["model"] == "C").Number("ratio"), verdict.Number("best_so_far_ratio"), 1e-12);

            var middle = traces.Where(row => row["decay"] == "0.05").Select(row => row.Number("ratio")).Order().ElementAt(1);
            var byDecay = await _workspace.RowsAsync("sweep", "s", "--by", "decay", "--horizon", verdict["horizon"]);
            Assert.Equal(middle, byDecay.Single(row => row["decay"] == "0.05").Number("median_ratio"), 1e-12);
        }

        var weights = await _workspace.RowsAsync("weights", "s", "--horizon", "1");
        Assert.Equal([0, 1], weights.Where(row => row["origin"] != "1996-12").Select(row => row.Number("weight")).Distinct().Order());
    }

    [Theory]
    [InlineData]
    [InlineData("--models", "NS/*/window=default,NS/decay=0.03/window=40")]
    [InlineData("--set", "model.NS.vary.maturities=[[3, 12], [3, 12, 60, 120], [6, 24, 36, 84]]")]
    public async Task A_report_draws_the_keys_and_its_folder_repeats_the_run(params string[] options)
    {
        var first = await _workspace.GridAsync(["run", _study, .. options, "--format", "csv"]);
        Assert.Equal(options is ["--set", _], first.Error.Contains("leaves out 12 variants"));
        _ = (await _workspace.GridAsync("report", "s", "--output", _workspace.PathOf("out"))).Text;
        var page = File.ReadAllText(_workspace.PathOf("out/report.html"));
        Assert.Matches("by (decay and window|window and decay)", page);
        Assert.Equal(options is not ["--models", _], page.Contains("the 10 best variants are shown"));
        Assert.Equal(first.Text, (await _workspace.GridAsync("run", _workspace.PathOf("out/rerun/study.toml"), "--format", "csv")).Text);
        async Task<string> VerdictsAsync(string run) => (await _workspace.GridAsync("sweep", run, "--format", "csv")).Text;
        Assert.Equal(await VerdictsAsync("s"), await VerdictsAsync("study"));
    }

    [Fact]
    public async Task Each_market_has_the_run_that_it_would_have_alone_and_their_mean_follows()
    {
        string[] files = [_workspace.PathOf("us.csv"), _workspace.PathOf("new zealand.csv")];
        var both = await _workspace.RowsAsync(["run", _study, "--each", .. files]);
        var alone = await _workspace.RowsAsync("run", _study, "--yields", files[1], "--name", "alone");
        double[] Ratios(string run) => [.. both.Where(row => row["run"] == run).Select(row => row.Number("ratio"))];
        Assert.Equal(alone.Select(row => row.Number("ratio")), Ratios("s-new-zealand"));
        Assert.Equal(Ratios("s-us").Zip(Ratios("s-new-zealand"), (one, other) => (one + other) / 2), Ratios("(mean)"));
        Assert.All(both, row => Assert.Equal("", row["against"]));
        var text = (await _workspace.GridAsync("table", "s-us", "s-new-zealand", "--of", "10Y - 2Y")).Text;
        Assert.All(["Differs in yields.files", "Differs in the sample"], note => Assert.Contains(note, text));
    }

    [Fact]
    public async Task One_climb_from_the_two_step_estimates_needs_no_other_fit_and_finds_the_one_top_of_a_plain_model()
    {
        string[] run = ["run", _study, "--set", "model.DNS.like=NS", "--set", "model.DNS.estimator=one-step", "--first-origin", "2000-03"];
        string[] varied = [.. run, "--set", "model.DNS.vary.search=wide,two-step", "--models"];
        var tasks = await _workspace.RowsAsync([.. varied, "DNS/search=two-step", "--set", "model.DNS.volatility=garch", "--dry-run"]);
        Assert.Equal(["fits", "forecasts"], tasks.Select(row => row["tasks"]));
        await _workspace.RowsAsync([.. varied, "DNS"]);
        var heights = (await _workspace.RowsAsync("fits", "s")).ToLookup(row => row["search"], row => row.Number("log_likelihood"));
        Assert.Equal(7, heights["wide"].Zip(heights["two-step"]).Count(pair => Math.Abs(pair.First - pair.Second) < 0.01));
    }

    [Fact]
    public void A_study_that_is_too_large_for_a_message_is_refused_before_it_is_sent()
    {
        var definition = new RunDefinition { Study = new(), Yields = Samples.Yields(130) };
        StudyCheck.ForCluster(definition);
        Assert.Contains("--models", Assert.Throws<RefusedException>(() => StudyCheck.ForCluster(definition, mostBytes: 8000)).Message);
    }

    [Theory]
    [InlineData("fit", "--model", "NS")]
    [InlineData("simulate", "--model", "NS")]
    [InlineData("risk", "--model", "NS/*", "--holdings", "FILE")]
    [InlineData("forecast", "--set", "recommended=NS")]
    [InlineData("run", "--set", "benchmark=ns")]
    public async Task Nothing_that_takes_one_model_picks_a_variant_by_itself(string command, params string[] options)
    {
        var holdings = _workspace.Write("holdings.csv", "maturity,coupon,amount\n5Y,4,100\n");
        var refusal = await _workspace.GridAsync([command, _study, .. options.Select(word => word == "FILE" ? holdings : word)]);
        Assert.Equal(2, refusal.Code);
        Assert.Matches("such as .?NS/decay=0.03/window=40", refusal.Error);
    }

    [Fact]
    public async Task A_bad_file_among_the_markets_is_named_and_nothing_runs()
    {
        var refusal = await _workspace.GridAsync("run", _study, "--each", _workspace.PathOf("us.csv"), _workspace.Write("bad.csv", "a\n"));
        Assert.Equal((2, true), (refusal.Code, refusal.Error.Contains("bad.csv")));
        Assert.Empty(await _workspace.RowsAsync("runs"));
    }

    [Fact]
    public async Task Runs_on_the_same_data_are_tested_as_two_models_of_one_run_would_be()
    {
        string[] plain = ["run", _study, "--set", "model.NS.vary=", "--name"];
        await _workspace.RowsAsync([.. plain, "a", "--set", "model.SHORT.like=NS", "--set", "model.SHORT.window=40"]);
        await _workspace.RowsAsync([.. plain, "b", "--set", "model.NS.window=40"]);
        var beside = (await _workspace.RowsAsync("table", "a", "b", "--models", "NS")).FindAll(row => row["against"] == "a");
        string[] within = ["a", "--benchmark", "NS", "--models", "SHORT"];
        var ratios = (await _workspace.RowsAsync(["table", .. within])).Where(row => row["model"] == "SHORT").Select(row => row["ratio"]);
        var tests = await _workspace.RowsAsync(["tests", .. within, "--test", "diebold-mariano"]);
        Assert.Equal(ratios, beside.Select(row => row["against_ratio"]));
        Assert.Equal(tests.Select(row => row["p_value"]), beside.Select(row => row["against_p_value"]));
        var text = Regex.Replace((await _workspace.GridAsync("table", "a", "b")).Text, @"\s+", " ");
        Assert.Contains("Differs in model.NS.window: not set in a; 40 in b.", text);
    }
}
