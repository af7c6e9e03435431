using System.Globalization;

namespace Grid.Tests.Laws;

/// <summary>A study and its files in a folder with a store of its own, which only the command reads.</summary>
internal sealed class Trial : IDisposable
{
    public const string Run = "study";

    /// <summary>Draws that the product refuses say nothing of a law, but it cannot refuse this many in a row.</summary>
    public const int MostRefusals = 40;

    private const int Refused = 2;

    public Trial(UntidyData data, RandomStudy study, Origin? cut = null)
    {
        Data = data;
        Study = study;
        data.WriteTo(Workspace, cut);
    }

    public Workspace Workspace { get; } = new();

    public UntidyData Data { get; }

    public RandomStudy Study { get; set; }

    /// <summary>The first few, or with GRID_LAW_SEEDS=FROM..TO those from one up to the other.</summary>
    public static TheoryData<int> Seeds(int usual)
    {
        var range = (Environment.GetEnvironmentVariable("GRID_LAW_SEEDS") ?? $"0..{usual}").Split("..");
        var (from, to) = (int.Parse(range[0], CultureInfo.InvariantCulture), int.Parse(range[1], CultureInfo.InvariantCulture));
        return [.. Enumerable.Range(from, to - from)];
    }

    /// <summary>The first random study on random data that the command runs.</summary>
    public static async Task<Trial> RunAnyAsync(Random random, params string[] options)
    {
        for (var refusals = 0; ; refusals++)
        {
            Assert.InRange(refusals, 0, MostRefusals);
            var data = UntidyData.DrawShort(random);
            var trial = new Trial(data, RandomStudy.Draw(random, data));
            if (await trial.RunAsync(options))
            {
                return trial;
            }

            trial.Dispose();
        }
    }

    /// <summary>Every digit that the queries give of a run.</summary>
    public static async Task<string> ResultsAsync(Workspace workspace)
    {
        var forecasts = await workspace.RowsAsync("forecasts", Run);
        var quantity = Quantities.Draw(new(forecasts.Count), forecasts);
        var tests = await workspace.GridAsync("tests", Run, "--draws", "100", "--format", "csv");
        var derived = forecasts.Count == 0 ? "" : (await workspace.GridAsync("table", Run, "--of", quantity, "--format", "csv")).Text;
        return await workspace.ResultsAsync(Run) + tests.Text + derived;
    }

    /// <summary>False if the study is refused.</summary>
    public async Task<bool> RunAsync(params string[] options) => await AskAsync("run", options) is not null;

    /// <summary>Null if the study is refused. Having no forecast is an answer too, but any other failure is a fault.</summary>
    public async Task<List<CsvRow>?> AskAsync(string command, params string[] options)
    {
        var outcome = await Workspace.GridAsync([command, Workspace.Write($"{Run}.toml", Study.Text), .. options, "--format", "csv"]);
        if (outcome.Code == Refused || outcome.Error.Contains("The bootstrap has nothing to simulate from"))
        {
            return null;
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"grid {command} {string.Join(' ', options)}\n{Study.Text}{outcome.Error}");
        if (outcome.Code != 0)
        {
            Assert.DoesNotContain("grid: unexpected", outcome.Error);
            Assert.Matches("no forecasts to compare with|has no (forecast|paths|bands)|lacks a forecast|The fit of", outcome.Error);
        }

        return CsvRow.Parse(outcome.Output);
    }

    public void Dispose() => Workspace.Dispose();
}
