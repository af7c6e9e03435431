using System.Text.RegularExpressions;

namespace Grid.Tests.Laws;

public sealed class CopyOfBenchmarkLaw
{
    private const string Copy = "COPY";
    private const int LowestFloor = -100;

    private static readonly string[] Scores =
    [
        "rmspe", "coverage_50", "coverage_90", "crps", "mean_error", "mae", "interval_score_50", "interval_score_90", "brier",
    ];

    public static TheoryData<int> Seeds => Trial.Seeds(10);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_copy_of_the_benchmark_with_any_gaps_ties_with_it_and_is_never_named_best(int seed)
    {
        var random = new Random(seed);
        for (var refusals = 0; ; refusals++)
        {
            Assert.InRange(refusals, 0, Trial.MostRefusals);
            using var trial = await Trial.RunAnyAsync(random);
            var benchmark = trial.Study.Study.Benchmark;
            var forecasts = await trial.Workspace.RowsAsync("forecasts", Trial.Run, "--models", benchmark);
            if (forecasts.Exists(row => row.Number("forecast") < LowestFloor))
            {
                // The copy's floor would lift it off the benchmark.
                continue;
            }

            trial.Workspace.Write("copy.csv", WithGaps(random, forecasts));

            // It stands first, where a tie could go its way, and takes no bands or floor from the study.
            var copy = new RandomStudy(trial.Data.Yields, [])
                .With(new("model", Copy, "file"), "copy.csv")
                .With(new("model", Copy, "bands"), "normal")
                .With(new("model", Copy, "floor"), LowestFloor);
            trial.Study = trial.Study with { Values = copy.Values.AddRange(trial.Study.Values) };
            trial.Study = trial.Study.With(new("", "", "benchmark"), benchmark);
            if (await trial.RunAsync())
            {
                await AssertNeverBestAsync(trial.Workspace);
                await AssertShownAlikeAsync(trial.Workspace);
                string[][] subjects = forecasts.Count == 0 ? [[]] : [[], ["--below", "3"], ["--of", Quantities.Draw(random, forecasts)]];
                foreach (var subject in subjects)
                {
                    await AssertTestsTieAsync(trial.Workspace, benchmark, subject);
                    await AssertScoresTieAsync(trial.Workspace, subject);
                }

                return;
            }
        }
    }

    /// <summary>Whole maturities, early origins and single forecasts may lack, and so may the bands of early origins.</summary>
    private static string WithGaps(Random random, List<CsvRow> rows)
    {
        var lacking = random.Some(rows.Select(row => row["maturity"]).Distinct(), random.Chance(0.4) ? random.Next(1, 5) : 0);
        string[] Early(double chance) => [.. rows.Select(row => row["origin"]).Distinct().Take(random.Chance(chance) ? random.Next(9) : 0)];
        var (unforecast, unbanded) = (Early(0.3), Early(0.6));
        var kept = random.Pick([1, 0.97, 0.6]);
        string[] bands = [.. random.Some(["50", "90"], random.Next(3)).SelectMany(level => new[] { $"lower_{level}", $"upper_{level}" })];
        string[] columns = ["origin", "horizon", "maturity", "forecast", .. bands];
        var lines =
            from row in rows
            where !lacking.Contains(row["maturity"]) && !unforecast.Contains(row["origin"]) && random.Chance(kept)
            let blank = unbanded.Contains(row["origin"]) ? bands : []
            select string.Join(',', columns.Select(column => blank.Contains(column) ? "" : row[column]));
        return string.Join('\n', lines.Prepend(string.Join(',', columns))) + "\n";
    }

    private static async Task AssertNeverBestAsync(Workspace workspace)
    {
        Assert.Equal(0, (await workspace.GridAsync("report", Trial.Run, "--output", workspace.PathOf("report.html"))).Code);
        Assert.DoesNotMatch($@"{Copy} is best|does not is {Copy}|<td>{Copy} \d", File.ReadAllText(workspace.PathOf("report.html")));
    }

    private static async Task AssertTestsTieAsync(Workspace workspace, string benchmark, string[] subject)
    {
        var tests = await workspace.RowsAsync(["tests", Trial.Run, "--draws", "100", .. subject]);
        foreach (var own in tests.Where(row => row["model"] == Copy))
        {
            bool IsBeside(CsvRow row) => new[] { "test", "horizon", "maturity" }.All(column => row[column] == own[column]);
            Assert.Equal(tests.Find(row => row["model"] == benchmark && IsBeside(row))?["p_value"] ?? "", own["p_value"]);
        }
    }

    private static async Task AssertShownAlikeAsync(Workspace workspace)
    {
        var gains = await workspace.RowsAsync("cspe", Trial.Run, "--models", Copy, "--by-maturity");
        Assert.All(gains, row => Assert.Equal(0, row.Number("cspe")));

        // In the table for people, the benchmark's row that stands over the copy has the same figures.
        workspace.Screen = (200, 50);
        var bands = (await workspace.GridAsync("table", Trial.Run, "--bands", "--models", Copy)).Text;
        foreach (Match rows in Regex.Matches(bands, $@"^.*?((?: +-?[\d.]+){{8}})\n{Copy}((?: +-?[\d.]+){{8}})$", RegexOptions.Multiline))
        {
            string[] Figures(int row) => rows.Groups[row].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            Assert.Equal(Figures(1), Figures(2));
        }
    }

    private static async Task AssertScoresTieAsync(Workspace workspace, string[] subject)
    {
        var table = await workspace.RowsAsync(["table", Trial.Run, .. subject]);
        foreach (var row in table.Where(row => row["model"] == Copy && row.Number("rmspe") > 0))
        {
            Assert.Equal(1, row.Number("ratio"));
            Assert.True(row["ranked_ratio"] is "" or "1", row["ranked_ratio"]);
            var rounding = 1e-9 * (1 + row.Number("rmspe"));
            Assert.All(Scores.Intersect(row.Columns), score => Assert.Equal(row.Number($"benchmark_{score}"), row.Number(score), rounding));
        }
    }
}
