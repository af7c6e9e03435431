namespace Grid.Tests.Premia;

public sealed class ScenarioCommandTests : IDisposable
{
    private const string Study = """
        yields = { files = ["yields.csv"] }
        model = [
          { name = "RW", curve = "none", dynamics = "random-walk" },
          { name = "DNS", anchor = true },
          { name = "ACM", family = "acm", factors = 3, floor = -1 },
        ]
        """;

    private readonly Workspace _workspace = new();
    private readonly double _today = Math.Round(Samples.Yields(78)[77, 0], 2);

    /// <summary>The data end in 1996-06.</summary>
    public ScenarioCommandTests()
    {
        _workspace.Write("s.toml", Study);
        _workspace.Write("yields.csv", Samples.Csv(Samples.Yields(78)));
    }

    [Fact]
    public async Task The_curve_passes_through_the_path_and_its_bands_are_narrower_than_without_it()
    {
        var path = "horizon,3M\n" + string.Concat(Enumerable.Range(1, 12).Select(horizon => $"{horizon},{_today + 0.125 * horizon}\n"));
        var rows = (await GivenAsync(path, "--format", "csv")).Rows;
        var free = await _workspace.RowsAsync("forecast", _workspace.PathOf("s.toml"), "--models", "DNS,ACM");
        Assert.Equal(free[0].Columns.Append("baseline"), rows[0].Columns);
        Assert.Equal(2 * 24 * Samples.Maturities.Length, rows.Count);
        static double Width(CsvRow row) => row.Number("upper_90") - row.Number("lower_90");
        Assert.All(
            rows,
            (row, k) =>
            {
                Assert.Equal(free[k]["note"], row["note"].Replace("without the path: ", ""));
                Assert.Equal(free[k].Number("forecast"), row.Number("baseline"), 1e-9);
                var isGiven = row["maturity"] == "3" && row.Number("horizon") <= 12;
                Assert.InRange(Width(row), isGiven ? 0 : 0.01, isGiven ? 0 : Width(free[k]));
                Assert.True(!isGiven || Math.Abs(row.Number("forecast") - _today - 0.125 * row.Number("horizon")) < 1e-9);
            }
        );
        Assert.Contains($"{_today + 1.5:F2} (given)", (await GivenAsync(path)).Text);
    }

    [Fact]
    public async Task A_path_on_an_anchored_forecast_leaves_that_forecast_as_it_is()
    {
        var free = await _workspace.RowsAsync("forecast", _workspace.PathOf("s.toml"), "--models", "DNS", "--horizon", "6");
        var rows = (
            await GivenAsync($"horizon,3M\n6,{free[0]["forecast"]}\n", "--models", "DNS", "--horizon", "6", "--format", "csv")
        ).Rows;
        Assert.All(rows, (row, i) => Assert.Equal(free[i].Number("forecast"), row.Number("forecast"), 1e-7));
    }

    [Theory]
    [InlineData("date,maturity,yield\n1996-09,3,5.5\n1997-06,120,7\n1997-06,3,6\n")]
    [InlineData("Our view\n\nHorizon;3 Mo;10 Yr\n3;5,5;\n12;6;7\n")]
    [InlineData("horizon,maturity,yield\n12,3,6\n3,3,5.5\n12,120,7\n")]
    [InlineData("month,3,120\n30/09/1996,5.5,NA\n30/06/1997,6,7\n")]
    public async Task Any_layout_of_a_path_gives_the_same_scenario(string path) =>
        Assert.Equal((await GivenAsync("date,3M,10Y\n1996-09,5.5,\n1997-06,6,7\n")).Text, (await GivenAsync(path)).Text);

    [Theory]
    [InlineData("date,3M\n1996-07,5\n1996-06,5\n", "path.csv, line 3: 1996-06 is not after 1996-06")]
    [InlineData("date,3M\n2010-01,5\n", "more than the limit of 120 months")]
    [InlineData("horizon,3M\n0,5\n", "line 2: a horizon is 1 to 120 whole months, not '0'")]
    [InlineData("date,3M\n1996-07,5\n1996-08,high\n1996-09,5\n", "line 3")]
    [InlineData("date,3M\n1996-07,5\n1996-07,6\n", "line 3")]
    [InlineData("date,3M,policy\n1996-07,5,6\n", "'policy' names no maturity")]
    [InlineData("5\n5.25\n", "holds no path")]
    public async Task A_faulty_path_is_refused_with_its_line(string path, string message)
    {
        var outcome = await GivenAsync(path);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task What_a_model_cannot_do_or_believe_is_said()
    {
        var decimals = await GivenAsync("horizon,3M\n1,0.05\n", "--format", "csv");
        Assert.All(decimals.Rows, row => Assert.Contains("Check that the path is in percent", row["note"]));
        Assert.Contains("ACM gives no scenario: it has no 30Y yield", (await GivenAsync("horizon,30Y\n1,7\n")).Error);
        Assert.Equal(1, (await GivenAsync("horizon,3M\n60,-2\n", "--models", "ACM")).Code);
        Assert.Contains("RW gives no scenario: it has no 42M yield", (await GivenAsync("horizon,42M\n1,5\n", "--models", "RW")).Error);
        Assert.Contains("so distant a path", (await GivenAsync("horizon,3M\n1,0.05\n", "--models", "RW")).Text.ReplaceLineEndings(" "));
    }

    [Fact]
    public async Task Any_forecast_with_bands_takes_a_path_and_the_recommended_one_comes_first()
    {
        var path = $"horizon,3M\n6,{_today + 1}\n";
        var rows = (await GivenAsync(path, "--set", "recommended=RW", "--horizon", "3,6", "--at", "3,6,120", "--format", "csv")).Rows;
        Assert.Equal(["RW", "DNS", "ACM"], rows.Select(row => row["model"]).Distinct());
        double[] moves = [.. rows.Take(6).Select(row => row.Number("forecast") - row.Number("baseline"))];
        Assert.Equal(0.5, moves[0], 0.02);
        Assert.Equal(_today + 1, rows[3].Number("upper_90"), 1e-12);
        Assert.True(moves[3] > moves[5] && moves[5] > moves[2] && moves[2] > 0);
    }

    [Fact]
    public async Task It_can_be_drawn()
    {
        Assert.Equal(0, (await GivenAsync("horizon,3M\n6,6\n", "--output", _workspace.PathOf("s.html"))).Code);
        Assert.All(["<svg", "on the given path"], words => Assert.Contains(words, File.ReadAllText(_workspace.PathOf("s.html"))));
    }

    public void Dispose() => _workspace.Dispose();

    private Task<Outcome> GivenAsync(string path, params string[] options) =>
        _workspace.GridAsync(["forecast", _workspace.PathOf("s.toml"), "--given", _workspace.Write("path.csv", path), .. options]);
}
