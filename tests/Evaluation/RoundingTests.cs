using Grid.Tests.Forecasts;

namespace Grid.Tests.Evaluation;

public sealed class RoundingTests
{
    [Theory]
    [InlineData("inverse-mspe", "RW")]
    [InlineData("equal", "RW")]
    [InlineData("inverse-rank", "OTHER")]
    public async Task A_combination_of_copies_differs_from_them_in_no_test(string weights, string benchmark)
    {
        using var workspace = new Workspace();
        workspace.Write("y.csv", Samples.Csv(Backtests.Walk(1, 160)));
        var study = $$"""
            benchmark = "{{benchmark}}"
            horizons = [12]
            yields = { files = ["y.csv"] }
            model = [
              { name = "RW", curve = "none", dynamics = "random-walk" },
              { name = "A", like = "RW" },
              { name = "B", like = "RW" },
              { name = "OTHER", curve = "none" },
            ]
            combination = [{ name = "MIX", members = ["RW", "A", "B"], weights = "{{weights}}" }]
            """;
        await workspace.RowsAsync("run", workspace.Write("s.toml", study));
        var tests = (await workspace.RowsAsync("tests", "s", "--draws", "100")).ToLookup(row => row["model"]);
        Assert.NotEmpty(tests["MIX"]);
        Assert.All(tests["A"].Zip(tests["MIX"]), pair => Assert.Equal(pair.First.Number("p_value"), pair.Second.Number("p_value"), 1e-6));
    }
}
