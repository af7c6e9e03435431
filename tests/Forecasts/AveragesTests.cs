using System.Text;
using Grid.Client.Reading.Yields;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Significance;

namespace Grid.Tests.Forecasts;

/// <summary>Monthly averages of a random walk must show no skill.</summary>
public sealed class AveragesTests : IDisposable
{
    private readonly Workspace _workspace = new();

    private static string Case => Repository.PathOf("tests", "Cases", "monthly-averages");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Against_no_change_they_earn_no_star_and_every_output_says_what_they_are()
    {
        var study = Path.Combine(Case, "study.toml");
        Assert.Equal("***", (await _workspace.RowsAsync("run", study, "--quotes", "point"))[^1]["mark"]);
        Assert.Equal("", (await _workspace.RowsAsync("run", study))[^1]["mark"]);
        string[][] commands =
        [
            ["table", "study"], ["tests", "study"], ["forecasts", "study"], ["cspe", "study"], ["fits", "study"],
            ["forecast", study], ["describe", study], ["fit", study, "--model", "ADAPTIVE"],
        ];
        foreach (var command in commands)
        {
            Assert.Matches(@"The yields are monthly\s+averages", (await _workspace.GridAsync(command)).Text);
            Assert.All(await _workspace.RowsAsync(command), row => Assert.Contains("monthly averages", row["note"]));
        }

        await _workspace.GridAsync("report", "study", "--output", _workspace.PathOf("r.html"));
        var report = File.ReadAllText(_workspace.PathOf("r.html"));
        Assert.Matches("(?s)are monthly averages.*not significant.*nothing beats the best forecast of an averaged random walk", report);
        Assert.Contains("say nothing of the day", (await _workspace.GridAsync("forecast", study, "--on", "2020-03-15")).Error);
    }

    [Fact]
    public async Task A_first_study_gets_the_fair_benchmark_whose_bands_hold()
    {
        var study = _workspace.PathOf("s.toml");
        await _workspace.GridAsync("init", Path.Combine(Case, "averages.csv"), "--output", study);
        Assert.Matches("(?s)benchmark = \"RW-AVERAGED\".*quotes = \"monthly-average\".*averaged-random-walk", File.ReadAllText(study));
        var table = await _workspace.RowsAsync("run", study, "--set", "bands=normal");
        Assert.All(table, row => Assert.Empty(row["mark"]));
        Assert.All(table.Where(row => row["model"] == "RW-AVERAGED"), row => Assert.Equal(0.9, row.Number("coverage_90"), 0.05));
    }

    [Fact]
    public void On_averaged_random_walks_the_adaptive_forecast_seldom_earns_two_stars_against_it()
    {
        var (stars, ratios) = (new List<int>(), new List<double>());
        for (var seed = 0; seed < 200; seed++)
        {
            var text = new DailyFile(seed, new(2024, 12, 31), "10Y").MonthlyAverages();
            var yields = YieldReader.Read([new("y.csv", Encoding.UTF8.GetBytes(text))], new(), new(), []).Panel;
            var fair = Backtests.Of("family = 'averaged-random-walk'", yields, 1, 150) with { Model = "FAIR" };
            var adaptive = Backtests.Of("family = 'adaptive'", yields, 1, 150);
            var tests = new ForecastTests([fair, adaptive], fair, yields, null, TestSettings.Default, 1);
            stars.Add(tests.Run(AccuracyTest.DieboldMariano)[^1].Mark().Length);
            ratios.Add(NoChange.Against(fair, yields).Ratio);
            Assert.Equal(1, NoChange.Against(fair, yields, averages: true).Ratio);
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"Two stars: {stars.Count(count => count >= 2)}");
        Assert.InRange(stars.Count(count => count >= 2), 0, 20);

        // 1/√(1 + θ²)
        Assert.Equal(0.966, ratios.Average(), 0.005);
    }
}
