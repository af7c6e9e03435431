using MathNet.Numerics.Statistics;

namespace Grid.Tests.Joint;

public sealed class RiskTests : IDisposable
{
    private const string Bonds = "maturity,coupon,amount\n2Y,4.5,1000000\n126M,3,-250000.5\n";

    private readonly WalkStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Fact]
    public async Task Value_duration_and_carry_agree_with_a_calculation_by_hand()
    {
        var row = Assert.Single(await RowsAsync("maturity,coupon,amount\n2Y,5,100\n", "--coupons", "1", "--horizon", "12"));
        var (one, two) = (Math.Exp(-WalkStudy.Today(12) / 100), Math.Exp(-2 * WalkStudy.Today(24) / 100));
        var value = 5 * one + 105 * two;
        var forecast = (await _study.RowsAsync("forecast", "--horizon", "12", "--at", "12"))[0].Number("forecast");
        Assert.Equal(value, row.Number("value"), 1e-10);
        Assert.Equal((5 * one + 2 * 105 * two) / value, row.Number("duration"), 1e-10);
        Assert.Equal(5 + 105 * one - value, row.Number("carry_roll_down"), 1e-10);
        Assert.Equal(105 * (Math.Exp(-forecast / 100) - one), row.Number("curve_change"), 1e-10);
        Assert.Equal(row.Number("carry_roll_down") + row.Number("curve_change"), row.Number("expected_return"), 1e-10);
    }

    [Fact]
    public async Task A_zero_coupon_bond_that_is_held_to_maturity_has_no_risk()
    {
        var rows = await RowsAsync("maturity,amount\n1Y,100\n", "--horizon", "11,12,18");
        Assert.True(rows[0].Number("limit") < rows[0].Number("expected_return"));
        Assert.All(rows.Skip(1), row =>
        {
            var gain = 100 - 100 * Math.Exp(-WalkStudy.Today(12) / 100);
            Assert.All(["expected_return", "limit", "lower_90", "upper_90"], column => Assert.Equal(gain, row.Number(column), 1e-10));
            Assert.All(["curve_change", "value_at_risk", "expected_shortfall"], column => Assert.Equal(0, row.Number(column)));
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Value_at_risk_and_expected_shortfall_are_those_of_the_priced_paths(bool isGiven)
    {
        string[] given = isGiven ? ["--given", _study.Workspace.Write("p.csv", "horizon,3M\n1,0.9\n")] : [];
        string[] options = ["--horizon", "1", .. given];
        var row = Assert.Single(await RowsAsync("months,amount\n25,-300\n121,100\n", [.. options, "--levels", "95"]));
        var losses = (await _study.RowsAsync("simulate", [.. options, "--paths", "40000"]))
            .Select(path => row.Number("value") + 300 * Math.Exp(-path.Number("24") / 50) - 100 * Math.Exp(-path.Number("120") / 10))
            .ToArray();
        var limit = losses.Quantile(0.95);
        Assert.Equal(1, row.Number("value_at_risk") / limit, 0.03);
        Assert.Equal(1, row.Number("expected_shortfall") / losses.Where(loss => loss > limit).Average(), 0.03);
        Assert.Equal(isGiven, row["baseline"] != "");
    }

    [Fact]
    public async Task The_record_counts_the_origins_from_which_the_same_portfolio_broke_its_limit()
    {
        var row = Assert.Single(await RowsAsync("months,amount\n63,100\n", "--horizon", "3", "--levels", "75"));
        await _study.RowsAsync("run");
        var forecasts = await _study.RowsAsync("forecasts", "--models", "ADAPTIVE", "--horizon", "3", "--of", "5Y");
        Assert.Equal(forecasts.Count, row.Number("count"));
        Assert.Equal(forecasts.Count(own => own.Number("actual") > own.Number("upper_50")), row.Number("breaches"));
    }

    [Theory]
    [InlineData("Our book\n\nName;Face value;Coupon (%);Maturity\nA;1.000.000;4,5;24 months\nB;-250.000,5;3%;10.5Y\n")]
    [InlineData("maturity,coupon,amount\n2Y,4.5,\"$1,000,000\"\n126M,3,-$250000.5\nTotal,,749999.5\n")]
    [InlineData("COUPON\tYEARS\tNOMINAL\n4.5\t2\t1e6\n3\t10.5\t(250,000.50)\n")]
    [InlineData("maturity,coupon,amount,frequency\n24,4.5,400000,2\n126,3,-250000.5,\n24,4.5,600000,2\n")]
    [InlineData("maturity date,coupon,amount\n31/12/2001,4.5,1000000\n30/06/2010,3,-250000.5\nSource: our own books\n")]
    [InlineData("maturity,coupon,amount\n2001-12,4.5,1000000\n20100630,3,-250000.5\n")]
    public async Task Any_ordinary_file_gives_the_same_answer(string text) =>
        Assert.Equal((await RiskAsync(Bonds, "--horizon", "6")).Text, (await RiskAsync(text, "--horizon", "6")).Text);

    [Theory]
    [InlineData("bond,size\nA,1\n", "h.csv: no row has the headings maturity and amount")]
    [InlineData("maturity,amount\n", "1 to 20,000 holdings")]
    [InlineData("maturity,amount\n5,100\n10,100\n", "line 2: the maturity '5' may be years or months")]
    [InlineData("maturity,amount\n5Y,100\n10Y,\n", "line 3: under 'amount', '' is not a number")]
    [InlineData("maturity,amount\n5Y,100\nperpetual,100\n", "line 3: under 'maturity', 'perpetual' is not a time")]
    [InlineData("maturity,amount,side\n5Y,100,Long\n7Y,100,Short\n", "line 3: 'Short' is not read")]
    [InlineData("maturity,amount\n5Y,1,000\n6Y,100\n7Y,100\n", "line 2: it has 3 cells under 2 headings")]
    [InlineData("maturity;amount\n5Y;1.000\n", "line 2: the mark in '1.000' may set off thousands or decimals")]
    [InlineData("maturity,coupon,amount\n5Y,,100\n", "line 2: under 'coupon'")]
    [InlineData("maturity,coupon,amount\n5Y,425,100\n", "0 to 100 percent")]
    [InlineData("maturity,interest,amount\n5Y,4,100\n", "if 'interest' holds coupons")]
    [InlineData("maturity,amount\n1999-06-15,100\n", "is not a date after 1999-12-31")]
    [InlineData("maturity,amount\n01/03/2005,100\n01/06/2005,100\n", "could have the day or the month first")]
    [InlineData("maturity,amount\n150Y,100\n", "0 to 100 years")]
    [InlineData("maturity,amount,currency\n5Y,100,EUR\n5Y,100,USD\n", "line 3: it has another currency")]
    [InlineData("maturity,amount,nominal\n5Y,100,100\n", "'amount' and 'nominal' mean the same")]
    public async Task A_bad_file_gets_its_line_and_cause(string text, string message)
    {
        var outcome = await RiskAsync(text);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task What_the_prices_assume_is_said_within_a_terminal()
    {
        _study.Workspace.Screen = (80, 24);
        var text = (await RiskAsync("maturity,coupon,amount\n30Y,0.04,100\n")).Text;
        Assert.InRange(text.Split('\n').Length, 10, 24);
        string[] said = ["Payments outside them", "Write 4% as 4", "zero-coupon yields with continuous", "Coupons are paid 2 times"];
        Assert.All(said, words => Assert.Contains(words, text.ReplaceLineEndings(" ")));
        Assert.Matches("Payments outside.*Write 4% as 4", (await RowsAsync("maturity,coupon,amount\n30Y,0.04,100\n"))[0]["note"]);
        _study.Workspace.Write("y.csv", "Par yield curve\n" + Samples.Csv(WalkStudy.Yields));
        Assert.Contains("par yields are taken as zero-coupon yields", (await RowsAsync(Bonds))[0]["note"]);
    }

    [Fact]
    public async Task A_last_row_without_the_long_end_keeps_its_last_spread_and_a_new_maturity_is_pointed_out()
    {
        var yields = WalkStudy.Yields;
        _study.Workspace.Write("y.csv", Samples.Csv(yields.Map((t, i, yield) => (t, i) is (119, 4) or ( < 115, 1) ? double.NaN : yield)));
        var row = (await RowsAsync("maturity,amount\n10Y,100\n"))[0];
        Assert.Equal(100 * Math.Exp(-(yields[119, 3] + yields[118, 4] - yields[118, 3]) / 10), row.Number("value"), 1e-9);
        Assert.Matches("no quote at 10Y.*under 12 months of quotes at 1Y", row["note"]);
    }

    [Fact]
    public async Task On_stated_par_yields_a_bond_with_the_quoted_coupon_is_worth_its_face_value()
    {
        var row = (await RowsAsync($"maturity,coupon,amount\n10Y,{WalkStudy.Today(120)},100\n", "--kind", "par-semiannual"))[0];
        var converted = (await RowsAsync($"maturity,coupon,amount\n10Y,{WalkStudy.Today(120)},100\n", "--par-coupons", "2"))[0];
        Assert.Equal((100, ""), (Math.Round(row.Number("value"), 9), row["note"]));
        Assert.Equal(1, row.Number("value_at_risk") / converted.Number("value_at_risk"), 0.05);
    }

    /// <summary>The figures of docs/risk.md.</summary>
    [Fact]
    public async Task On_five_real_panels_the_bands_of_a_slope_and_of_a_ladder_hold()
    {
        var workspace = _study.Workspace;
        var ladder = workspace.Write("h.csv", "years,coupon,amount\n" + string.Concat(Enumerable.Range(1, 10).Select(n => $"{n},4,1\n")));
        var (slopes, ladders) = (new List<CsvRow>(), new List<CsvRow>());
        foreach (var (index, panel) in Needs.DevelopmentPanels().Index())
        {
            var study = workspace.PathOf($"{index}.toml");
            await workspace.GridAsync("init", panel, "--output", study);
            await workspace.RowsAsync("run", study, "--models", "ADAPTIVE");
            slopes.AddRange((await workspace.RowsAsync("table", $"{index}", "--of", "10Y - 2Y")).Where(row => row["model"] == "ADAPTIVE"));
            ladders.AddRange(await workspace.RowsAsync("risk", study, "--holdings", ladder));
        }

        foreach (var rows in new[] { slopes, ladders }.SelectMany(own => own.GroupBy(row => row["horizon"])))
        {
            Assert.Equal(0.5, rows.Average(row => row.Number("coverage_50")), 0.05);
            Assert.Equal(0.9, rows.Average(row => row.Number("coverage_90")), 0.04);
        }

        Assert.InRange(ladders.Where(row => row["horizon"] == "1").Average(row => row.Number("breach_rate")), 0.005, 0.025);
    }

    private Task<Outcome> RiskAsync(string holdings, params string[] options) =>
        _study.GridAsync("risk", ["--holdings", _study.Workspace.Write("h.csv", holdings), .. options]);

    private async Task<List<CsvRow>> RowsAsync(string holdings, params string[] options) =>
        (await RiskAsync(holdings, [.. options, "--format", "csv"])).Rows;
}
