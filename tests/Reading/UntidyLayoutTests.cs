using System.Text.RegularExpressions;

namespace Grid.Tests.Reading;

/// <summary>Made-up files that are easy to misread. Untidy/expected.csv has the right reading of each.</summary>
public sealed class UntidyLayoutTests : IDisposable
{
    private const string Plain = "date,2Y,10Y\n2019-11,1.5,2.5\n2019-12,1.6,2.7\n2020-01,1.4,2.4\n";

    private static readonly string Folder = Repository.PathOf("tests", "Reading", "Untidy");
    private static readonly List<CsvRow> Expected = CsvRow.Parse(File.ReadAllText(Path.Combine(Folder, "expected.csv")));

    private readonly Workspace _workspace = new();

    public static TheoryData<string> Files => [.. Expected.Select(row => row["file"])];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public async Task A_file_is_read_right_or_refused_by_name_and_leads_to_the_option_that_it_needs(string file)
    {
        var expected = Expected.Single(row => row["file"] == file);
        var options = expected["options"].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (options.Length > 0)
        {
            Assert.Contains(options[0], (await ShowAsync(Directory.GetFiles(Folder, file))).Error);
        }

        var outcome = await ShowAsync([.. Directory.GetFiles(Folder, file), .. options]);
        if (outcome.Code != 0 && expected["or_refusal_naming"] != "")
        {
            Assert.Equal(2, outcome.Code);
            Assert.Contains(expected["or_refusal_naming"], outcome.Error.Split(": ", 3)[^1]);
            return;
        }

        AssertRight(expected, outcome);
    }

    [Theory]
    [InlineData("two-auctions-one-day.xlsx", 2)]
    [InlineData("business-days.csv", 1)]
    public async Task The_first_remedy_of_each_refusal_works_as_it_is_printed(string file, int remedies)
    {
        string[] call = [Path.Combine(Folder, file)];
        for (var k = 0; k < remedies; k++)
        {
            call = [.. call, .. Regex.Match((await ShowAsync(call)).Error, @"--[a-z-]+ [a-z-]+").Value.Split(' ')];
        }

        AssertRight(Expected.Single(row => row["file"] == file), await ShowAsync(call));
    }

    [Theory]
    [InlineData("sdmx-keys-without-maturity.csv", "NIGHT=0M BILLS=3M BONDS=10Y")]
    [InlineData("10yxxy_b_m.csv", "10yxxy_b_m.csv=10Y")]
    public async Task A_template_of_maturities_works_once_it_is_filled_in(string file, string known)
    {
        var template = Regex.Match((await ShowAsync(Path.Combine(Folder, file))).Error, "--maturity-of \"(.*?)\"").Groups[1].Value;
        var rules = template.Split(',').Select(rule => known.Split(' ').Single(own => own.Split('=')[0] == rule.Split('=')[0]));
        var outcome = await ShowAsync(Path.Combine(Folder, file), "--maturity-of", string.Join(',', rules));
        AssertRight(Expected.Single(row => row["file"] == file), outcome);
    }

    [Theory]
    [InlineData("Year,Month,2Y,10Y\n2019,November,1.5,2.5\n,December,1.6,2.7\n2020,January,1.4,2.4\n")]
    [InlineData("Renditen\nTag;Monat;Jahr;2Y;10Y\n30;11;2019;1,5;2,5\n31;12;2019;1,6;2,7\n31;1;2020;1,4;2,4\n")]
    [InlineData(",,2Y,10Y\n2019,,,\n,Nov,1.5,2.5\n,Dec,1.6,2.7\n2020,,,\n,Jan,1.4,2.4\n")]
    [InlineData(",,2Y,10Y\n11,2019,1.5,2.5\n12,2019,1.6,2.7\n1,2020,1.4,2.4\n")]
    [InlineData(
        "year,month,maturity,yield\n2019,11,24,1.5\n2019,11,120,2.5\n2019,12,24,1.6\n2019,12,120,2.7\n2020,1,24,1.4\n2020,1,120,2.4\n"
    )]
    [InlineData(
        "Maturity,Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Mean\n2Y,2019,,,,,,,,,,,1.5,1.6,1.55\n2Y,2020,1.4\n"
            + "10Y,2019,,,,,,,,,,,2.5,2.7,2.6\n10Y,2020,2.4\n"
    )]
    public async Task Dates_in_parts_give_the_same_panel(string text) =>
        Assert.Equal((await ShowAsync(_workspace.Write("a.csv", Plain))).Text, (await ShowAsync(_workspace.Write("b.csv", text))).Text);

    [Theory]
    [InlineData("Year,Month,2Y\n2019,11,1.5\n2019,13,1.6\n2020,1,1.4\n", "line 3")]
    [InlineData("FY,Month,2Y\n2018,Dec,1\n2018,Jan,1\n2018,Feb,1\n2018,Mar,1\n2019,Apr,1\n", "line 6: the year changes here")]
    [InlineData("Year,Month,2Y\n,Feb,1\n2019,Jan,1\n,Dec,1\n", "line 2: the row has no year")]
    [InlineData("Year,Month,2Y\n2019,Jan,1\n,Dec,1\n,Feb,1\n2018,Jan,1\n", "line 5: the year changes here")]
    [InlineData("date,t1,t2,t3,y1,y2,y3\n2020-01,1,2,5,3,3.1,3.2\n2020-02,0.9,1.9,4.9,3,3.1,3.3\n", "t1 to t3 hold maturities")]
    [InlineData("date,2Y,5Y\n2020-01,1,2\n2020-01,1.1,2.1\n2020-02,1,2\n2020-02,1,2.2\n", "2020-01 to 2020-02, on lines 3, 5")]
    public async Task What_cannot_be_read_is_named_in_full(string text, string message) =>
        Assert.Contains(message, (await ShowAsync(_workspace.Write("a.csv", text))).Error);

    [Theory]
    [InlineData("first", 1)]
    [InlineData("last", 1.6)]
    [InlineData("mean", 1.2)]
    public async Task A_key_says_which_of_a_dates_values_counts(string repeats, double expected)
    {
        var file = _workspace.Write("a.csv", "date,2Y\n2020-01,1\n2020-01,1\n2020-01,1.6\n2020-02,2\n");
        Assert.Equal(expected, (await ShowAsync(file, "--repeats", repeats)).Rows[0].Number("yield"), 1e-12);
    }

    [Fact]
    public async Task A_few_months_without_a_row_are_missing_and_more_are_refused_with_a_sample_that_works()
    {
        var lines = Samples.Csv(Samples.Yields(100)).Split('\n');
        Task<Outcome> KeepingAsync(Func<int, bool> isKept, params string[] options) =>
            ShowAsync([_workspace.Write("a.csv", string.Join('\n', lines.Where((_, row) => row == 0 || isKept(row)))), .. options]);
        Assert.Contains("in 3 months: 1990-05 to 1990-06, 1994-02", (await KeepingAsync(row => row is not (5 or 6 or 50))).Error);
        Assert.Contains("must be monthly", (await KeepingAsync(row => row % 3 == 0)).Error);

        static bool IsKept(int row) => row is (< 10 or > 20) and (< 80 or > 90);
        var refusal = (await KeepingAsync(IsKept)).Error;
        Assert.Contains("1990-10 to 1991-08, 1996-08 to 1997-06", refusal);
        var sample = Regex.Match(refusal, @"--from \S+ --to [\d-]+").Value.Split(' ');
        Assert.Equal(59 * Samples.Maturities.Length, (await KeepingAsync(IsKept, sample)).Rows.Count);
    }

    [Fact]
    public async Task Frozen_yields_are_named_by_spans_but_not_a_held_policy_rate_or_a_market_at_its_floor()
    {
        var said = (await ShowAsync(Path.Combine(Folder, "frozen-curve-with-jitter.csv"))).Error;
        Assert.Contains("The 70 yields of 2017-02 to 2017-11 at 1M, 3M, 6M, 1Y, 2Y, 5Y, 10Y are stale", said);

        var held = Samples.Yields(120).Map((t, i, yield) => i == 0 ? 5.25 - 0.25 * (t / 15) : yield);
        var floored = Samples.Yields(120).Map((t, i, yield) => Math.Max(0.1, yield * (1 - t / 80.0)));
        foreach (var yields in new[] { held, floored })
        {
            Assert.DoesNotContain("stale", (await ShowAsync(_workspace.Write("a.csv", Samples.Csv(yields)))).Error);
        }
    }

    private static void AssertRight(CsvRow expected, Outcome outcome)
    {
        var rows = outcome.Rows;
        Assert.Equal((expected["first_month"], expected["last_month"]), (rows[0]["date"], rows[^1]["date"]));
        Assert.InRange(rows.DistinctBy(row => row["maturity"]).Count(), expected.Number("maturities"), 400);
        var cell = rows.Find(row => row["date"] == expected["month"] && row["maturity"] == expected["maturity"]);
        Assert.Equal(expected.Number("yield"), cell?.Number("yield") ?? double.NaN, 1e-5);
    }

    private Task<Outcome> ShowAsync(params string[] arguments) => _workspace.GridAsync(["data", "show", .. arguments, "--format", "csv"]);
}
