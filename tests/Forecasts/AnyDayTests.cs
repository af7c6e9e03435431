using System.Globalization;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Tests.Forecasts;

/// <summary>Forecasts from any day, for any date, and since an earlier day.</summary>
public sealed class AnyDayTests : IDisposable
{
    private const string Study = """
        bands = "adaptive"
        horizons = [1, 3]
        first_origin = "2003-12"
        yields = { files = ["y.csv"] }
        model = [{ name = "ADAPTIVE", family = "adaptive" }, { name = "RW", curve = "none", dynamics = "random-walk" }]
        """;

    private static readonly DailyFile Daily = new(3, new(2008, 4, 9), "2Y", "10Y");

    private readonly Workspace _workspace = new();
    private readonly string _study;

    public AnyDayTests()
    {
        _workspace.Write("y.csv", Daily.Csv());
        _study = _workspace.Write("s.toml", Study);
    }

    public void Dispose() => _workspace.Dispose();

    /// <summary>The file's daily changes have a standard deviation of 0.035, so a month's 90% band reaches 0.27 each way.</summary>
    [Fact]
    public async Task From_the_second_of_a_month_the_end_of_the_next_is_nearly_two_months_away()
    {
        var study = Repository.PathOf("tests", "Cases", "unfinished-month", "study.toml");
        var rows = await _workspace.RowsAsync("forecast", study, "--horizon", "1", "--on", "2020-02");
        Assert.Equal([("2020-01-02", "2020-02-02"), ("2020-01-02", "2020-02-29")], rows.Select(row => (row["as_of"], row["target_date"])));
        Assert.Equal(0.27, Reach(rows[0]), 0.02);
        Assert.Equal(Math.Sqrt(2), Reach(rows[1]) / Reach(rows[0]), 0.15);
        Assert.Equal("2019-12", (await _workspace.RowsAsync("run", study))[0]["to"]);
    }

    [Fact]
    public async Task A_date_lies_between_whole_months_by_its_weekdays()
    {
        string[] asked = ["--horizon", "1,2,3", "--on", "month-end,quarter-end,2008-05-09", "--models", "ADAPTIVE", "--at", "120"];
        var rows = await _workspace.RowsAsync(["forecast", _study, .. asked]);
        Assert.Equal(["2008-04-30", "2008-05-09", "2008-06-09", "2008-06-30", "2008-07-09"], rows.Select(row => row["target_date"]));

        // Both dates come after 15 of their month's 22 weekdays.
        const double Share = 15.0 / 22;
        Assert.Equal(double.Lerp(Daily.Rows[new(2008, 4, 9)][1], rows[1].Number("forecast"), Share), rows[0].Number("forecast"), 1e-12);
        Assert.Equal(Math.Sqrt(Share) * Reach(rows[1]), Reach(rows[0]), 1e-12);
        Assert.Equal(2 + Share, rows[3].Number("horizon"), 1e-4);
        Assert.Equal(double.Lerp(Math.Pow(Reach(rows[2]), 2), Math.Pow(Reach(rows[4]), 2), Share), Math.Pow(Reach(rows[3]), 2), 1e-12);
    }

    [Fact]
    public async Task Since_an_earlier_day_it_gives_what_that_day_said_of_the_same_dates()
    {
        var rows = await _workspace.RowsAsync("forecast", _study, "--horizon", "1,6", "--since", "2008-03-16");
        var then = await _workspace.RowsAsync("forecast", _study, "--on", "2008-05-09,2008-10-09", "--to", "2008-03-16");
        var isCurve = rows.ToLookup(row => row["horizon"] == "0");
        Assert.Equal(then.Select(row => row["forecast"]), isCurve[false].Select(row => row["earlier"]));
        Assert.Equal(Daily.Rows[new(2008, 3, 14)], isCurve[true].Take(2).Select(row => row.Number("earlier")));
        Assert.All(rows, row => Assert.Equal("2008-03-14", row["since"]));
        Assert.All(rows, row => Assert.Equal(row.Number("forecast") - row.Number("earlier"), row.Number("change")));

        var moved = Math.Round(100 * isCurve[true].First().Number("change"));
        var text = (await _workspace.GridAsync("forecast", _study, "--since", "2008-03-16")).Text;
        Assert.Matches($@"(?s)since 2008-03-14.*curve +\+?{moved} from", text);
    }

    [Theory]
    [InlineData("--on", "2008-04-09", "not after the latest quotes")]
    [InlineData("--on", "next week", "--on needs days such as")]
    [InlineData("--on", "2030-01", "limit of 120 months")]
    [InlineData("--since", "2008-04", "not before the latest quotes")]
    [InlineData("--since", "1999-01-01", "no finished month")]
    [InlineData("--to", "2008-02-30", "or a day such as")]
    [InlineData("--quotes", "monthly-average", "daily or weekly, and so no monthly averages")]
    public async Task A_date_that_cannot_be_meant_is_refused(string option, string value, string cause)
    {
        var outcome = await _workspace.GridAsync("forecast", _study, option, value);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task Its_record_is_from_the_same_day_at_the_horizons_asked_and_it_says_when_its_quotes_are_old()
    {
        var text = (await _workspace.GridAsync("forecast", _study, "--horizon", "3,18")).Text;
        var run = await _workspace.RowsAsync("run", _study, "--day", "9", "--set", "benchmark=RW");
        var trace = run.Last(row => row["model"] == "ADAPTIVE" && row["maturity"] == "trace");
        Assert.Matches($@"(?s)days old.*Beyond a year.*from day 9 .*\n3M +{trace["count"]} +{trace.Number("ratio"):F3} .*\n18M ", text);
        var ended = await _workspace.GridAsync("forecast", _study, "--horizon", "12", "--to", "2008-04");
        Assert.DoesNotMatch("days old|Beyond a year", ended.Text);
    }

    /// <summary>By the 9th nobody knows last month's releases, nor this month's average of a market price.</summary>
    [Theory]
    [InlineData("X", 1, "31", true)]
    [InlineData("X", 1, "9", false)]
    [InlineData("X", 2, "9", true)]
    [InlineData("FEDFUNDS", 0, "31", true)]
    [InlineData("FEDFUNDS", 0, "9", false)]
    public async Task In_mid_month_macro_series_lag_by_one_month_more(string series, int monthsAgo, string day, bool isSeen)
    {
        async Task<string> ForecastAsync(double surprise)
        {
            var months = new Period(Month.Of(1999, 1), Month.Of(2007, 12)).Months();
            var surprising = Month.Of(2007, 12) - monthsAgo;
            var lines = months.Select(month => $"{month},{Math.Sin(month.Index) + (month == surprising ? surprise : 0)}");
            var macro = _workspace.Write("m.csv", $"date,{series}\n{string.Join('\n', lines)}\n");
            string[] options = ["--macro", macro, "--set", "model.ADAPTIVE.macro_factors=1", "--day", day, "--to", "2007-12"];
            return (await _workspace.RowsAsync(["forecast", _study, "--horizon", "1", .. options]))[0]["forecast"];
        }

        Assert.Equal(isSeen, await ForecastAsync(0) != await ForecastAsync(1));
    }

    /// <summary>The figures of docs/forecasting.md. A month's end is scored as <c>--on month-end</c> forecasts it.</summary>
    [Theory]
    [InlineData("../data/FRB_H15.csv")]
    [InlineData("jgbcme_all.csv")]
    public async Task On_real_daily_yields_the_bands_hold_from_any_day(string name)
    {
        var (path, study) = (Path.Combine(Needs.PublishersFiles(), name), _workspace.PathOf("real.toml"));
        await _workspace.GridAsync("init", path, "--output", study);
        var ends = YieldReader.Read([InputFile.Read(path)], new(), new(), [], UnfinishedMonth.Drop).Panel;
        foreach (var day in new[] { 3, 9, 20 })
        {
            var table = await _workspace.RowsAsync("run", study, "--day", $"{day}", "--models", "ADAPTIVE", "--set", "horizons=1");
            var trace = table.Single(row => row["model"] == "ADAPTIVE" && row["maturity"] == "trace");
            var forecasts = (await _workspace.RowsAsync("forecasts", "real")).ToLookup(row => (row["origin"], row["maturity"]));
            var held = forecasts.Where(pair => pair.Count() == 2).Select(pair => HoldsMonthEnd(pair.First(), pair.Last(), day, ends));
            var share = held.OfType<bool>().Average(holds => holds ? 1 : 0);
            TestContext.Current.TestOutputHelper!.WriteLine($"{name}, day {day}: {trace.Number("coverage_90"):F3}, {share:F3}");
            Assert.InRange(trace.Number("ratio"), 0.95, 1.04);
            Assert.InRange(trace.Number("coverage_90"), 0.87, 0.93);
            Assert.InRange(share, 0.87, 0.95);
        }
    }

    [Theory]
    [InlineData("ends.csv", "recent.csv")]
    [InlineData("recent.csv", "ends.csv")]
    public async Task Daily_quotes_after_a_history_of_month_ends_are_todays_in_either_order(string first, string second)
    {
        var ends = Daily.Rows.Keys.GroupBy(QuoteCalendar.MonthOf).Select(month => month.Last()).SkipLast(1).ToHashSet();
        _workspace.Write("ends.csv", Daily.Csv(ends.Contains));
        _workspace.Write("recent.csv", Daily.Csv(date => date >= new DateOnly(2008, 4, 1)));
        string[] files = ["--yields", _workspace.PathOf(first), _workspace.PathOf(second)];
        var outcome = await _workspace.GridAsync(["forecast", _study, "--models", "RW", "--horizon", "1", "--format", "csv", .. files]);
        Assert.Equal(Daily.Rows[new(2008, 4, 9)], outcome.Rows.Select(row => row.Number("forecast")));
        Assert.All(outcome.Rows, row => Assert.Equal(("2008-04-09", "2008-05-09"), (row["as_of"], row["target_date"])));
        Assert.Contains("98 months from 2000-02 to 2008-03 had no quote near day 9", outcome.Error);
    }

    [Theory]
    [InlineData(1, "The curve of 2008-04-09 has the quotes of 2008-04-08 at 10Y.")]
    [InlineData(6, "look stale")]
    [InlineData(60, "The latest curve has no quote at 10Y.")]
    public async Task A_maturity_that_lags_is_named_in_the_terminal_and_on_the_page(int days, string sentence)
    {
        var lines = Daily.Csv().TrimEnd().Split('\n');
        var lagging = lines[^days..].Select(line => line[..(line.LastIndexOf(',') + 1)]);
        _workspace.Write("y.csv", string.Join('\n', [.. lines[..^days], .. lagging]));
        var page = _workspace.PathOf("page.html");
        Assert.Contains(sentence, (await _workspace.GridAsync("forecast", _study, "--horizon", "1", "--output", page)).Text);
        Assert.Contains(sentence, File.ReadAllText(page));
    }

    [Theory]
    [InlineData("2007-06-15", "2007-06-15")]
    [InlineData("\"2007-06-15\"", "2007-06-15")]
    [InlineData("2007-06-01", "2007-06-29")]
    [InlineData("2007-06", "2007-06-29")]
    public async Task The_end_of_a_sample_is_kept_however_it_is_written(string to, string asOf) =>
        Assert.Equal(asOf, (await _workspace.RowsAsync("forecast", _study, "--horizon", "1", "--set", $"yields.to={to}"))[0]["as_of"]);

    [Fact]
    public async Task A_drafted_study_ends_where_it_was_told_to()
    {
        var draft = _workspace.PathOf("draft.toml");
        await _workspace.GridAsync("init", _workspace.PathOf("y.csv"), "--to", "2007-06-15", "--output", draft);
        Assert.Equal("2007-06-15", (await _workspace.RowsAsync("forecast", draft, "--horizon", "1", "--models", "RW"))[0]["as_of"]);
    }

    private static double Reach(CsvRow row) => (row.Number("upper_90") - row.Number("lower_90")) / 2;

    /// <param name="walk">The random walk's row, which holds the origin's yield.</param>
    private static bool? HoldsMonthEnd(CsvRow walk, CsvRow row, int day, YieldPanel ends)
    {
        Assert.True(Month.TryParse(row["origin"], out var origin));
        var calendar = new QuoteCalendar(origin, [DateOnly.Parse(row["as_of"], CultureInfo.InvariantCulture)]) { Day = day };
        var month = new CurveForecast([row.Number("forecast")], [Reach(row) / UnitLaw.Fat.Reach(90)]) { Law = new(true, null) };
        var horizon = calendar.MonthsAhead(origin, QuoteCalendar.DayOf(origin, QuoteCalendar.LastDay));
        var outcome = ends.At(origin, Array.IndexOf(ends.Maturities, row.Number("maturity")));
        var law = new YieldLaw(BetweenHorizons.At(horizon, [walk.Number("forecast")], _ => month)!, 0);
        return double.IsNaN(outcome) ? null : law.Holds(90, outcome);
    }
}
