using System.Text.RegularExpressions;

namespace Grid.Tests.Joint;

public sealed class SimulateTests : IDisposable
{
    private static readonly string[] Quantities = ["--of", "10Y - 2Y", "--of", "mean(3M)", "--of", "par(7Y) - 1Y1Y"];

    private readonly WalkStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("ADAPTIVE", "floor=data", false)]
    [InlineData("MIX", "floor=0.3", false)]
    [InlineData("DNS", "bands=normal", false)]
    [InlineData("ADAPTIVE", "floor=0.3", true)]
    [InlineData("DNS", "floor=data", true)]
    public async Task The_quantiles_of_many_paths_are_the_bands_of_the_forecast(string model, string setting, bool isGiven)
    {
        string[] given = isGiven ? ["--given", _study.Workspace.Write("path.csv", "horizon,1Y\n2,1.2\n9,1.5\n")] : [];
        string[] options = ["--models", model, "--set", setting, .. given];
        var paths = (await _study.RowsAsync("simulate", [.. options, .. Quantities, "--paths", "8000", "--horizon", "4"]))
            .ToLookup(row => row["horizon"]);
        var forecasts = (await _study.RowsAsync("forecast", [.. options, "--horizon", "1,2,4"]))
            .Concat(await _study.RowsAsync("forecast", [.. options, .. Quantities, "--horizon", "1,2,4"]));
        Assert.Equal(24, forecasts.Count());
        foreach (var forecast in forecasts)
        {
            double[] draws = [.. paths[forecast["horizon"]].Select(row => row.Number(forecast["maturity"]))];
            foreach (var (end, share) in new[] { ("lower_90", 0.05), ("lower_50", 0.25), ("upper_50", 0.75), ("upper_90", 0.95) })
            {
                var (quantile, allowed) = (forecast.Number(end), 0.055 * Math.Sqrt(share * (1 - share)));
                var (below, upTo) = (draws.Average(x => x < quantile - 1e-9 ? 1 : 0), draws.Average(x => x <= quantile + 1e-9 ? 1 : 0));
                Assert.InRange(share, below - allowed, upTo + allowed);
            }
        }
    }

    [Fact]
    public async Task A_path_depends_on_the_seed_alone_and_not_on_how_many_are_drawn_or_shown()
    {
        var many = await _study.RowsAsync("simulate", "--paths", "300", "--horizon", "3");
        Assert.Equal(["path", "horizon", "target_date", "3", "12", "24", "60", "120"], many[0].Columns);
        Assert.Equal(("300", "3", "2000-03-31"), (many[^1]["path"], many[^1]["horizon"], many[^1]["target_date"]));
        Assert.Equal(900, many.Select(row => row["120"]).Distinct().Count());
        var few = await _study.RowsAsync("simulate", "--paths", "2", "--horizon", "3", "--at", "120");
        Assert.Equal(many.Take(6).Select(row => row["120"]), few.Select(row => row["120"]));
        Assert.NotEqual(few[0]["120"], (await _study.RowsAsync("simulate", "--paths", "1", "--set", "seed=2"))[0]["120"]);
    }

    [Fact]
    public async Task No_path_goes_over_a_point_below_zero_and_the_lowest_yield_so_far()
    {
        var lowest = Math.Min(0, WalkStudy.Yields.Values.ToArray().Min());
        var paths = await _study.RowsAsync("simulate", "--paths", "500", "--horizon", "48", "--models", "RW");
        Assert.Equal(lowest - 1, paths.Min(row => row.Number("3")), 1e-12);
    }

    [Fact]
    public async Task A_maturity_that_has_no_forecast_is_empty_and_named()
    {
        _study.Workspace.Write("y.csv", Samples.Csv(WalkStudy.Yields.Map((t, i, yield) => i == 1 && t > 100 ? double.NaN : yield)));
        var outcome = await _study.GridAsync("simulate", "--paths", "2", "--models", "RW", "--format", "csv");
        Assert.All(outcome.Rows, row => Assert.True(row["12"] == "" && row["24"] != ""));
        Assert.Contains("There are no paths at 1Y", outcome.Error);
    }

    [Fact]
    public async Task The_summary_fits_a_terminal_and_the_page_has_paths_in_its_fans()
    {
        _study.Workspace.Screen = (80, 24);
        var page = _study.Workspace.PathOf("paths.html");
        var text = (await _study.GridAsync("simulate", "--of", "10Y - 2Y < 0.5", "--output", page)).Text;
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.Contains("The record of ADAPTIVE for 10Y - 2Y below 0.5", text);
        Assert.Contains("1,000 paths of ADAPTIVE", string.Concat(text.Split('\n').TakeLast(24)));
        Assert.Equal(2, Regex.Count(File.ReadAllText(page), "20 simulated paths"));
        Assert.Contains("The record of ADAPTIVE for 10Y - 2Y,", (await _study.GridAsync("simulate")).Text);
    }
}
