using Grid.Client.Reading;
using Grid.Numerics.Joint;

namespace Grid.Tests.Joint;

public sealed class QuantityTests : IDisposable
{
    private static readonly string[] Figures = ["forecast", "lower_50", "upper_50", "lower_90", "upper_90"];

    private readonly WalkStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("10y-2y", "10Y - 2Y")]
    [InlineData("120M \u2212 24M", "10Y - 2Y")]
    [InlineData("-(-10Y + 2Y)", "10Y - 2Y")]
    [InlineData("(2Y + 10Y) / 2", ".5*2Y + 10Y*0.5")]
    [InlineData("5Y + 5Y - 1Y + 1Y", "2 * 5Y")]
    [InlineData("PAR( 10Y , 2 )", "par(10Y)")]
    [InlineData("1.5Y6M", "18M0.5Y")]
    public void Any_spelling_gives_the_same_terms(string text, string plain) => Assert.Equal(Parse(plain).Terms, Parse(text).Terms);

    [Theory]
    [InlineData("10Y - 2", "at its end, * was expected after a weight. A maturity needs its unit, as in 2Y")]
    [InlineData("10Y 2Y", "at character 5, + or - was expected")]
    [InlineData("10Y - 2X", "at character 7, a maturity such as 10Y")]
    [InlineData("10Y * 2Y", "at character 7, a number was expected")]
    [InlineData("(10Y - 2Y", "at its end, ) was expected")]
    [InlineData("", "at its end")]
    [InlineData("2Y - mean(3M)", "at character 6, mean(...) must hold the whole sum")]
    [InlineData("mean(3M) - 2Y", "at character 10, nothing more was expected")]
    [InlineData("par(5Y5Y)", "at character 5")]
    [InlineData("par(5Y, 5)", "1, 2, 4 or 12 coupons")]
    [InlineData("0Y5Y", "above zero")]
    [InlineData("10Y - 120M", "weights that do not cancel")]
    [InlineData("10Y / 0", "at most 1,000,000")]
    [InlineData("30Y - 2Y", "it needs 30Y, and the forecasts reach from 3M to 10Y")]
    [InlineData("10Y10Y", "it needs 20Y")]
    public async Task A_bad_expression_gets_its_place_and_cause(string text, string message)
    {
        var outcome = await _study.GridAsync("forecast", "--of", text);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task Sizes_have_limits_and_a_study_names_the_line_of_a_bad_quantity()
    {
        Assert.Contains("limit of 1,000 characters", (await _study.GridAsync("forecast", "--of", new('(', 5000))).Error);
        Assert.Contains("at its end", (await _study.GridAsync("forecast", "--of", new('(', 1000))).Error);
        var study = _study.Workspace.PathOf("s.toml");
        File.WriteAllText(study, "\nquantities = ['10Y -']\n" + File.ReadAllText(study));
        Assert.Contains("s.toml, line 2: in '10Y -', at its end", (await _study.GridAsync("run")).Error);
    }

    [Theory]
    [InlineData("continuous", 0)]
    [InlineData("annual", 1)]
    public async Task Forward_rates_and_par_yields_agree_with_a_calculation_by_hand(string compounding, int times)
    {
        double Price(int months) =>
            times == 0 ? Math.Exp(-WalkStudy.Today(months) * months / 1200) : Math.Pow(1 + WalkStudy.Today(months) / 100, -months / 12.0);
        string[] asked = ["--of", "5Y5Y", "--of", "par(2Y, 1)", "--of", "42M", "--compounding", compounding];
        var rows = await _study.RowsAsync("forecast", [.. asked, "--models", "RW", "--horizon", "1"]);
        var growth = Price(60) / Price(120);
        Assert.Equal(times == 0 ? 20 * Math.Log(growth) : 100 * (Math.Pow(growth, 0.2) - 1), rows[0].Number("forecast"), 1e-10);
        Assert.Equal(100 * (1 - Price(24)) / (Price(12) + Price(24)), rows[1].Number("forecast"), 1e-10);
        Assert.Equal((WalkStudy.Today(24) + WalkStudy.Today(60)) / 2, rows[2].Number("forecast"), 1e-10);
    }

    [Fact]
    public async Task A_yield_as_a_quantity_has_its_own_forecasts_scores_and_tests_in_the_same_columns()
    {
        await _study.RowsAsync("run");
        foreach (var command in new[] { "forecast", "forecasts", "table", "tests" })
        {
            var plain = (await _study.RowsAsync(command, "--below", "1.5")).FindAll(row => row["maturity"] == "24");
            var derived = await _study.RowsAsync(command, "--of", "2Y", "--below", "1.5");
            Assert.Equal(plain[0].Columns, derived[0].Columns);
            Assert.Equal(plain.Count, derived.Count);
            Assert.All(plain[0].Columns.Except(["maturity"]), column =>
                Assert.Equal(plain.Select(row => row[column]), derived.Select(row => row[column]))
            );
        }
    }

    [Fact]
    public async Task Scores_are_those_of_the_listed_forecasts_and_todays_record_is_the_runs()
    {
        await _study.RowsAsync("run");
        string[] asked = ["--of", "mean(10Y - 2Y) > 0.8", "--horizon", "3"];
        var forecasts = (await _study.RowsAsync("forecasts", asked)).ToLookup(row => row["model"]);
        var (own, yields) = (forecasts["ADAPTIVE"], WalkStudy.Yields);
        Assert.Equal(Enumerable.Range(117, 3).Average(t => yields[t, 4] - yields[t, 2]), own.Last().Number("actual"), 1e-12);

        static double Brier(IEnumerable<CsvRow> rows) =>
            rows.Average(row => Math.Pow(row.Number("probability") - (row.Number("actual") > 0.8 ? 1 : 0), 2));
        static double Interval(CsvRow row) =>
            row.Number("upper_90")
            - row.Number("lower_90")
            + 20 * Math.Max(0, Math.Max(row.Number("lower_90") - row.Number("actual"), row.Number("actual") - row.Number("upper_90")));
        var table = (await _study.RowsAsync("table", asked)).Single(row => row["model"] == "ADAPTIVE");
        var today = (await _study.RowsAsync("forecast", asked))[0];
        Assert.Equal(own.Average(Interval), table.Number("interval_score_90"), 1e-10);
        Assert.All([table, today], row => Assert.Equal(Brier(own), row.Number("brier"), 1e-10));
        Assert.All([table, today], row => Assert.Equal(Brier(forecasts["RW"]), row.Number("random_walk_brier"), 1e-10));
        Assert.NotEqual(Brier(own), Brier(forecasts["RW"]), 1e-5);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("forecast")]
    [InlineData("simulate")]
    [InlineData("describe")]
    public async Task A_study_that_evaluates_none_of_its_maturities_is_refused(string command) =>
        Assert.Contains("evaluate lists none of the yields'", (await _study.GridAsync(command, "--set", "evaluate=7")).Error);

    [Fact]
    public async Task A_mean_needs_every_month_of_a_run_and_the_remedy_gives_them()
    {
        await _study.RowsAsync("run", "--set", "horizons=1,4");
        Assert.Contains("--set horizons=1..4", (await _study.GridAsync("table", "--of", "mean(3M)")).Error);
        await _study.RowsAsync("run", "--set", "horizons=1..4");
        Assert.Equal(16, (await _study.RowsAsync("table", "--of", "mean(3M)")).Count);
    }

    [Fact]
    public async Task Dates_and_an_earlier_day_are_as_for_the_yields_that_it_is_made_of()
    {
        string[] asked = ["--models", "ADAPTIVE", "--on", "2000-02-10", "--since", "1999-09"];
        var yields = await _study.RowsAsync("forecast", [.. asked, "--at", "24,120"]);
        var slope = Assert.Single(await _study.RowsAsync("forecast", [.. asked, "--of", "10Y - 2Y"]));
        Assert.All(["forecast", "earlier", "change"], column =>
            Assert.Equal(yields[^1].Number(column) - yields[^2].Number(column), slope.Number(column), 1e-12)
        );
        var twice = Assert.Single(await _study.RowsAsync("forecast", [.. asked, "--of", "2*10Y"]));
        Assert.All(Figures, column => Assert.Equal(2 * yields[^1].Number(column), twice.Number(column), 1e-6));
    }

    [Fact]
    public async Task A_study_lists_quantities_for_its_report_and_its_page()
    {
        string[] listed = ["--set", "quantities=['10Y - 2Y < 0.8', 'mean(3M)', '30Y']"];
        var (report, page) = (_study.Workspace.PathOf("report.html"), _study.Workspace.PathOf("page.html"));
        await _study.RowsAsync("run", listed);
        await _study.GridAsync("report", "--output", report);
        await _study.GridAsync("forecast", [.. listed, "--on", "2000-04-10", "--output", page]);
        Assert.All([report, page], path =>
            Assert.All(["10Y - 2Y below 0.8", "Brier", "mean(3M)", "it needs 30Y"], words => Assert.Contains(words, File.ReadAllText(path)))
        );
        Assert.Contains("The share of outcomes inside each central band", File.ReadAllText(report));
    }

    [Fact]
    public async Task On_par_yields_a_forward_rate_has_a_warning_until_they_are_converted()
    {
        _study.Workspace.Write("y.csv", "Par yield curve\n" + Samples.Csv(WalkStudy.Yields));
        Assert.Contains("par yields are taken as zero", (await _study.RowsAsync("forecast", "--of", "5Y5Y", "--horizon", "1"))[0]["note"]);
        Assert.Equal("", (await _study.RowsAsync("forecast", "--of", "10Y - 2Y", "--horizon", "1"))[0]["note"]);
        await _study.RowsAsync("run");
        await _study.GridAsync("report", "--output", _study.Workspace.PathOf("paper"));
        await _study.Workspace.RowsAsync("run", _study.Workspace.PathOf(Path.Combine("paper", "rerun", "study.toml")));
        Assert.Contains("par yields are taken as zero", (await _study.Workspace.RowsAsync("table", "study", "--of", "5Y5Y"))[0]["note"]);
        var converted = (await _study.RowsAsync("forecast", "--of", "par(10Y)", "--horizon", "1", "--par-coupons", "2"))[1];
        Assert.Equal(("RW", ""), (converted["model"], converted["note"]));
        Assert.Equal(WalkStudy.Today(120), converted.Number("forecast"), 0.01);
    }

    private static Quantity Parse(string text) => QuantityText.Parse(text, cause => new FormatException(cause));
}
