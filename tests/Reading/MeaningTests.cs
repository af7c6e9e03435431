using System.Text.RegularExpressions;
using CsCheck;
using Grid.Numerics.Curves;
using Grid.Numerics.Macro;

namespace Grid.Tests.Reading;

/// <summary>What a file's numbers mean: their kind, their units, their dates, and the curve between them.</summary>
public sealed class MeaningTests : IDisposable
{
    private static readonly string Par = Case("par-yields-in-premia", "study.toml");

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void A_curve_stays_within_two_basis_points_of_the_range_of_each_two_quotes() =>
        Gen.Double[-1, 9].Array[8].Holds(
            quotes =>
            {
                double[] maturities = [1, 3, 12, 84, 96, 108, 120, 360];
                var curve = new CurveThroughQuotes(maturities, quotes);
                foreach (var (i, share) in Enumerable.Range(0, 7).SelectMany(_ => Enumerable.Range(0, 11), (i, k) => (i, k / 10.0)))
                {
                    var (low, high) = (Math.Min(quotes[i], quotes[i + 1]), Math.Max(quotes[i], quotes[i + 1]));
                    Assert.InRange(curve.At(double.Lerp(maturities[i], maturities[i + 1], share)), low - 0.02, high + 0.02);
                }
            },
            cases: 200
        );

    [Fact]
    public async Task A_kink_does_not_bend_the_long_zero_coupon_yield()
    {
        var rows = await _workspace.RowsAsync("data", "show", Case("spline-overshoot", "yields.csv"), "--par-coupons", "2");
        Assert.InRange(rows[^1].Number("yield"), 5.72, 5.93);
        string[] between = ["--from", "2020-02", "--interpolate", "--maturities", "120..240"];
        rows = await _workspace.RowsAsync(["data", "show", Case("spline-overshoot", "yields.csv"), .. between]);
        Assert.All(rows, row => Assert.InRange(row.Number("yield"), 4.15, 5.3));
    }

    [Theory]
    [InlineData("--kind par-semiannual")]
    [InlineData("--par-coupons 2")]
    [InlineData("--par-coupons 2 --compounding annual")]
    [InlineData("--kind par-semiannual --par-coupons 2 --compounding semiannual")]
    public async Task Premia_are_of_continuous_zero_coupon_yields_however_the_kind_is_stated(string options)
    {
        var last = (await _workspace.RowsAsync(["premia", Par, "--at", "120", .. options.Split(' ')]))[^1];
        Assert.Equal(3.962, last.Number("term_premium"), 5e-4);
        Assert.DoesNotContain("are taken as", last["note"]);
    }

    [Fact]
    public async Task Par_yields_that_are_only_recognised_get_a_warning_in_every_output_of_premia()
    {
        const string Warning = "par yields are taken as zero-coupon yields";
        var (page, report) = (_workspace.PathOf("page.html"), _workspace.PathOf("report.html"));
        Assert.All(await _workspace.RowsAsync("premia", Par, "--at", "120"), row => Assert.Contains(Warning, row["note"]));
        Assert.Contains(Warning, (await _workspace.GridAsync("premia", Par, "--output", page)).Text);
        await _workspace.RowsAsync("run", Par, "--models", "ACM", "--first-origin", "2019-06");
        await _workspace.GridAsync("report", "study", "--output", report);
        Assert.All([page, report], path => Assert.Contains(Warning, File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("date,DGS2,DGS10", "kind = \"par-semiannual\"")]
    [InlineData("国債金利情報\ndate,2年,10年", "kind = \"par-semiannual\"")]
    [InlineData("Par yields, annual coupons\ndate,2Y,10Y", "kind = \"par-annual\"")]
    [InlineData("Spot rates (semi-annual compounding)\ndate,2Y,10Y", "compounding = \"semiannual\"")]
    [InlineData("Taux par maturité\ndate,2Y,10Y", null)]
    [InlineData("Par curve\ndate,2Y,10Y", "# kind = ")]
    [InlineData("date,BBSIS.M.I.ZST.ZI.EUR.S1311.B.A604.R02XX.R.A.A._Z._Z.A,10Y", "compounding = \"annual\"")]
    public async Task A_drafted_study_states_the_kind_that_a_publisher_is_known_to_give(string header, string? key)
    {
        var rows = Samples.Csv(Samples.Yields(80).Keep(new([24, 120]))).Split('\n', 2)[1];
        await _workspace.GridAsync("init", _workspace.Write("y.csv", $"{header}\n{rows}"), "--output", _workspace.PathOf("s.toml"));
        var stated = Regex.Match(File.ReadAllText(_workspace.PathOf("s.toml")), "(?m)^(# kind = |(kind|compounding) = \\S+)");
        Assert.Equal(key ?? "", stated.Value);
    }

    [Fact]
    public async Task A_path_is_in_the_panels_terms_which_are_named_where_they_are_not_the_files()
    {
        string[] call = ["forecast", Par, "--models", "DNS", "--given", Case("par-yields-in-premia", "path.csv"), "--horizon", "1"];
        Assert.Contains("assumed yields are read as zero-coupon", (await _workspace.GridAsync([.. call, "--par-coupons", "2"])).Text);
        var stated = (await _workspace.GridAsync([.. call, "--kind", "par-semiannual", "--at", "120"])).Text;
        Assert.Matches(@"today +6\.03\n.* 6\.03 \(given\)", stated);
        Assert.Equal(2, (await _workspace.GridAsync([.. call, "--kind", "par-annual", "--par-coupons", "2"])).Code);
    }

    [Fact]
    public async Task A_path_loses_no_point_to_a_guess_at_its_dates()
    {
        string[] call = ["forecast", Case("scenario-dates", "study.toml"), "--given", Case("scenario-dates", "path.csv"), "--at", "3"];
        Assert.Contains("could have the day or the month first", (await _workspace.GridAsync(call)).Error);
        Assert.Contains("a path has one a month", (await _workspace.GridAsync([.. call, "--date-order", "month-first"])).Error);
        var rows = await _workspace.RowsAsync([.. call, "--date-order", "day-first", "--horizon", "3,6,9"]);
        Assert.Equal([4.5, 4.25, 4], rows.Select(row => row.Number("forecast")));
    }

    [Fact]
    public async Task Yields_of_tens_of_percent_are_not_taken_for_basis_points()
    {
        var outcome = await _workspace.GridAsync("data", "show", Case("high-yields-as-basis-points", "yields.csv"));
        Assert.Contains("Say which with --units percent or --units basis-points", outcome.Error);
    }

    [Fact]
    public void Only_market_prices_are_known_at_once()
    {
        string[] series = ["S&P 500", "S&P: indust", "S&P div yield", "S&P PE ratio", "INDPRO"];
        Assert.Equal([0, 0, 1, 6, 1], series.Select(new MacroSettings().LagOf));
        Assert.Equal([0, 0, 0, 0, 1], series.Select(new MacroSettings { Unlagged = ["S&P*"] }.LagOf));
    }

    private static string Case(string folder, string file) => Repository.PathOf("tests", "Cases", folder, file);
}
