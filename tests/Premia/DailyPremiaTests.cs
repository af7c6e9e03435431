using Grid.Client;
using Grid.Numerics.Studies;

namespace Grid.Tests.Premia;

/// <summary><c>grid premia --daily</c> on made-up days.</summary>
public sealed class DailyPremiaTests : IDisposable
{
    private static readonly DateOnly MidMonth = new(1995, 3, 15);
    private static readonly DateOnly MonthEnd = new(1995, 3, 31);
    private static readonly string[] Figures = ["yield", "fitted", "expected_rate", "term_premium", "shadow_rate"];

    private readonly Workspace _workspace = new();
    private readonly SortedDictionary<DateOnly, double[]> _days = MadeUpCurves.Days();
    private readonly string _study;

    public DailyPremiaTests() => _study = _workspace.Write("s.toml", MadeUpCurves.Study);

    public static TheoryData<string> Families => [.. TermPremia.Families];

    [Theory]
    [MemberData(nameof(Families))]
    public async Task Every_day_is_given_and_a_months_last_day_has_the_figures_of_the_complete_months(string family)
    {
        _days[MonthEnd][3] = double.NaN;
        var daily = await RunAsync("--models", family, "--daily", "--at", "24");
        Assert.Equal(_days.Keys.Select(Words.Date), daily.Rows.Select(row => row["date"]));
        Assert.Contains("whole sample, 1990-02 to 1996-05", daily.Error);
        Assert.DoesNotContain("left out", daily.Error);

        var byDay = daily.Rows.ToDictionary(row => row["as_of"]);
        var months = (await RunAsync("--models", family, "--to", "1996-05", "--at", "24")).Rows;
        Assert.Equal(76, months.Count);
        Assert.All(months, month => AssertSame(month, byDay[month["as_of"]]));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public async Task A_day_counts_as_its_months_end_and_moves_no_other_day(string family)
    {
        string[] arguments = ["--models", family, "--daily", "--at", "120"];
        var before = (await RunAsync(arguments)).Rows;
        _days[MidMonth] = _days[MonthEnd];
        var after = (await RunAsync(arguments)).Rows;
        var moved = Assert.Single(after.Where((row, t) => row["term_premium"] != before[t]["term_premium"]));
        Assert.Equal(Words.Date(MidMonth), moved["date"]);
        AssertSame(after.Single(row => row["date"] == Words.Date(MonthEnd)), moved);
    }

    [Theory]
    [InlineData(1, "has no quote at")]
    [InlineData(5, "For want of quotes, there is no 10Y premium on 1 day")]
    public async Task A_last_day_that_lacks_quotes_is_pointed_out(int lacking, string sentence)
    {
        _days[_days.Keys.Last()].AsSpan(^(lacking + 1)..^(lacking > 1 ? 0 : 1)).Fill(double.NaN);
        Assert.Contains(sentence, (await RunAsync("--models", "acm", "--daily", "--at", "120")).Error);
    }

    [Theory]
    [InlineData(null, "--par-coupons 2 --interpolate --maturities 12..120/6 --from 1991-01")]
    [InlineData("beta0,beta1,beta2,tau", "--maturities 6..120/6 --from 1991-01")]
    public async Task A_day_is_read_as_a_month_that_ends_on_it(string? parameters, string options)
    {
        foreach (var (date, curve) in _days.ToArray())
        {
            _days[date] = parameters is null ? curve : [curve[^1], curve[0] - curve[^1], 2 * curve[3] - curve[0] - curve[^1], 1.5];
        }

        _workspace.Write("yields.csv", MadeUpCurves.Csv(_days, parameters));
        string[] command = ["premia", _study, "--models", "acm", "--at", "42", "--to", Words.Date(MidMonth), .. options.Split(' ')];
        var days = await _workspace.RowsAsync([.. command, "--daily"]);
        var month = (await _workspace.RowsAsync(command))[^1];
        Assert.Equal(["1991-01-01", Words.Date(MidMonth)], [days[0]["date"], days[^1]["date"]]);
        Assert.InRange(days[^1].Number("yield"), 1, 15);
        Assert.Equal(month["yield"], days[^1]["yield"]);
    }

    [Fact]
    public async Task A_days_wild_quote_is_named_and_warned_of_until_it_is_treated_as_missing()
    {
        _days[MidMonth][5] *= 10;
        var kept = await RunAsync("--models", "acm", "--daily");
        Assert.Contains("The yield of 1995-03-15 at 60 months", kept.Error);
        Assert.Contains("--suspect-quotes missing leaves out wild ones", kept.Error);
        Assert.Equal(["1995-03-15"], kept.Rows.Where(row => row["note"] != "").Select(row => row["date"]).Distinct());

        var cleaned = await RunAsync("--models", "acm", "--daily", "--suspect-quotes", "missing");
        Assert.DoesNotContain("Warning", cleaned.Error);
        Assert.Equal("", cleaned.Rows.Single(row => row["date"] == "1995-03-15" && row["maturity"] == "60")["yield"]);
    }

    [Fact]
    public async Task Where_files_overlap_the_first_gives_the_day()
    {
        var whole = _workspace.Write("whole.csv", MadeUpCurves.Csv(_days));
        var revised = _days.Where(day => day.Key.Year == 1995).ToDictionary();
        revised[MidMonth] = Array.ConvertAll(revised[MidMonth], _ => 6.0);
        var first = _workspace.Write("first.csv", MadeUpCurves.Csv(new(revised)));
        var rows = (await RunAsync("--models", "acm", "--daily", "--at", "60", "--yields", first, whole)).Rows;
        Assert.Equal(_days.Count, rows.Count);
        Assert.Equal(6, rows.Single(row => row["date"] == "1995-03-15").Number("yield"));
    }

    [Fact]
    public async Task Monthly_data_and_too_many_values_are_refused_with_the_remedy()
    {
        var monthly = await RunAsync("--daily", "--yields", _workspace.Write("months.csv", Samples.Csv(MadeUpCurves.Months)));
        Assert.Equal(2, monthly.Code);
        Assert.Contains("needs daily or weekly yields. Pass such a file", monthly.Error);

        for (var date = new DateOnly(1985, 1, 1); date.Year < 1990 || date.Month < 2; date = date.AddDays(1))
        {
            _days[date] = _days[MidMonth];
        }

        Assert.Contains("limit of 3,000,000 daily values. Choose fewer with --at", (await RunAsync("--daily", "--at", "1..1200")).Error);
    }

    public void Dispose() => _workspace.Dispose();

    private static void AssertSame(CsvRow expected, CsvRow actual) =>
        Assert.All(Figures, column => Assert.Equal(expected.Number(column), actual.Number(column), 1e-8));

    private Task<Outcome> RunAsync(params string[] arguments)
    {
        _workspace.Write("yields.csv", MadeUpCurves.Csv(_days));
        return _workspace.GridAsync(["premia", _study, "--format", "csv", .. arguments]);
    }
}
