
namespace Grid.Tests.Forecasts;

public sealed class SuppliedForecastTests : IDisposable
{
    public const string Study = """
        horizons = [1, 6]
        first_origin = "1994-12"
        yields = { files = ["yields.csv"] }
        model = [
          { name = "RW", curve = "none", dynamics = "random-walk" }, { name = "AR", curve = "none" }, { name = "MINE", file = "mine.csv" },
        ]
        combination = [{ name = "MIX", members = ["RW", "MINE"], weights = "inverse-mspe" }]
        """;

    private const string Header = "origin,horizon,maturity,forecast";

    private readonly Workspace _workspace = new();
    private readonly string _study;

    public SuppliedForecastTests()
    {
        _workspace.Write("yields.csv", Samples.Csv(Samples.Yields(130)));
        _study = _workspace.Write("s.toml", Study);
    }

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(",", ".")]
    [InlineData(";", ",")]
    public async Task A_models_own_forecasts_in_any_order_score_as_that_model_does(string separator, string mark)
    {
        var rows = await OwnForecastsAsync();
        string[] columns = ["upper_90", "maturity", "forecast", "lower_50", "origin", "model", "upper_50", "horizon", "lower_90"];
        var lines = rows.OrderBy(row => row["lower_50"][^3..])
            .Select(row => string.Join(separator, columns.Select(column => row[column].Replace(".", mark))));
        _workspace.Write("mine.csv", $"My forecasts\n{string.Join(separator, columns).ToUpperInvariant()}\n{string.Join('\n', lines)}");
        var table = (await _workspace.RowsAsync("run", _study)).ToLookup(row => row["model"]);
        Assert.All(table["AR"].Zip(table["MINE"]), pair =>
        {
            Assert.All(["count", "rmspe", "mark", "coverage_50", "coverage_90", "mean_error", "mae"], column =>
                Assert.Equal(pair.First[column], pair.Second[column])
            );
            Assert.Equal(1, pair.Second.Number("crps") / pair.First.Number("crps"), 0.002);
        });
        Assert.All(table["MINE"].Concat(table["MIX"]), row => Assert.Equal("look-ahead not checked", row["note"]));
        var errors = rows.Where(row => row["horizon"] == "1").Select(row => row.Number("forecast") - row.Number("actual")).ToArray();
        var trace = table["MINE"].First(row => row["maturity"] == "trace");
        Assert.Equal(errors.Average(), trace.Number("mean_error"), 1e-12);
        Assert.Equal(errors.Average(Math.Abs), trace.Number("mae"), 1e-12);
    }

    [Fact]
    public async Task Gaps_leave_the_other_rows_alone_and_every_query_answers()
    {
        var rows = (await OwnForecastsAsync()).Where(row =>
            row["maturity"] != "6" && !row["origin"].EndsWith("03", StringComparison.Ordinal)
        );
        var before = (await _workspace.RowsAsync("table", "s")).Select(row => row["rmspe"]).ToArray();
        _workspace.Write(
            "mine.csv",
            Header + string.Concat(rows.Select(row => "\n" + string.Join(',', Header.Split(',').Select(column => row[column]))))
        );
        var outcome = await _workspace.GridAsync("run", _study, "--format", "csv");
        Assert.Contains("of the study's 1,080 forecasts", outcome.Error);
        Assert.Equal(before, outcome.Rows.Where(row => row["model"] is "RW" or "AR").Select(row => row["rmspe"]));
        var tests = (await _workspace.RowsAsync("tests", "s", "--horizon", "1")).Where(row =>
            row["maturity"] is "12" or "trace" && row["model"] is "MINE" or "AR"
        );
        Assert.All(tests.Where(row => row["model"] == "AR" || row["maturity"] == "12"), row =>
            Assert.True(row.Number("p_value") >= 0, $"{row["test"]} {row["model"]} {row["maturity"]}: {row["remark"]}")
        );
        Assert.NotEmpty(await _workspace.RowsAsync("weights", "s"));
        Assert.Contains(await _workspace.RowsAsync("cspe", "s", "--by-maturity"), row => row["model"] == "MINE");
        Assert.Equal(0, (await _workspace.GridAsync("report", "s", "--output", _workspace.PathOf("r.html"))).Code);
        Assert.Contains("cannot be checked", File.ReadAllText(_workspace.PathOf("r.html")));
        Assert.Contains("mine.csv lacks", (await _workspace.GridAsync("forecast", _study)).Text);
    }

    [Fact]
    public async Task The_bootstrap_leaves_out_what_it_cannot_forecast_again()
    {
        _workspace.Write("mine.csv", Header + "\n1999-07,1,12,5");
        _workspace.Write("s.toml", Study.Replace("model = [", "model = [{ name = 'DNS' }, ").Replace("1994-12", "1999-06"));
        await _workspace.RowsAsync("run", _study, "--bootstrap", "2");
        Assert.Equal(
            ["RW", "AR"],
            (await _workspace.RowsAsync("tests", "s", "--test", "bootstrap")).Select(row => row["model"]).Distinct()
        );
        Assert.Contains("leaves out MINE, MIX", (await _workspace.GridAsync("table", "s", "--format", "csv")).Error);
    }

    [Fact]
    public async Task A_file_that_is_read_in_another_way_does_not_get_the_stored_forecasts()
    {
        _workspace.Write("mine.csv", Header + "\n02/03/1996,1,12,5");
        foreach (var (order, origin) in new[] { ("day-first", "1996-03"), ("month-first", "1996-02") })
        {
            await _workspace.RowsAsync("run", _study, "--date-order", order);
            Assert.Equal(origin, Assert.Single(await _workspace.RowsAsync("forecasts", "s", "--models", "MINE"))["origin"]);
        }
    }

    [Theory]
    [InlineData("origin,horizon,forecast\n1995-01,1,5", "line 1: there is no column 'maturity'")]
    [InlineData("a,b\n1,2", "no row has the headings")]
    [InlineData(Header, "no forecast below")]
    [InlineData(Header + "\n1995-01,1,12,5\nsoon,1,12,5", "line 3: .*'soon' is not a month")]
    [InlineData(Header + "\n1995-01,1.5,12,5.0", "line 2: .*whole number of months")]
    [InlineData(Header + "\n1995-01,1,12,high", "line 2: .*'high' is not a number")]
    [InlineData(Header + "\n1995-01,1,12,5\n1995-02,1,12,5,25", "line 3: it has 5 cells")]
    [InlineData(Header + "\n1995-01,1,12,5\n1995-01,1,12,6", "line 3: line 2 has another forecast")]
    [InlineData(Header + ",lower_90\n1995-01,1,12,5,4", "no column 'upper_90'")]
    [InlineData(Header + ",lower_90,upper_90\n1995-01,1,12,5,6,4", "line 2: the 90% band")]
    [InlineData(Header + "\n1995-01,1,12,0.05", "in percent")]
    [InlineData(Header + "\n1995-01,1,12,500", "in percent")]
    [InlineData(Header + "\n1995-01,1,3,5\n1995-01,1,10,5", "look like years")]
    [InlineData(Header + "\n1980-01,1,12,5", "none of its forecasts can be scored")]
    public async Task A_mistake_is_refused_with_its_line_and_cause(string file, string message)
    {
        _workspace.Write("mine.csv", file);
        var outcome = await _workspace.GridAsync("run", _study);
        Assert.Equal(2, outcome.Code);
        Assert.Matches($"grid: .*mine\\.csv.*{message}", outcome.Error);
    }

    private async Task<List<CsvRow>> OwnForecastsAsync()
    {
        await _workspace.RowsAsync("run", _study, "--models", "AR");
        return await _workspace.RowsAsync("forecasts", "s", "--models", "AR");
    }
}
