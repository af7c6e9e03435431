using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>The study of Djodikromo (2016) on its real data, with and without the grid.</summary>
internal static class Thesis
{
    public const string Name = "djodikromo-2016";
    public const string InMemoryCommand = "in-memory";

    public static string DataFolder =>
        Path.GetFullPath(Environment.GetEnvironmentVariable("GRID_DATA") ?? Client.Data.DataFolder.DefaultPath);

    public static async Task<RunDefinition> LoadAsync()
    {
        var (file, definition) = await new StudyLoader(new(DataFolder, null, Console.Error.WriteLine), _ => { }).LoadAsync(
            new(Name),
            withBenchmark: true,
            default
        );
        return StudyCheck.ForRun(file, new(Name), definition, _ => { });
    }

    /// <summary>The same fits, forecasts, combinations, tables and tests as a run, on one thread and with nothing stored.</summary>
    public static void InMemory(RunDefinition definition)
    {
        foreach (
            var horizon in LaneScheduler
                .Run(scheduler => new StudyFitter(definition.Windows(), scheduler).ForecastAsync(definition.Study))
                .GroupBy(series => series.Horizon)
        )
        {
            Accuracy.Tabulate([.. horizon], horizon.First(), definition.Yields);
            new ForecastTests([.. horizon], horizon.First(), definition.Yields, null, new(), 1).Run(AccuracyTest.DieboldMariano);
        }
    }

    /// <summary>A fresh store for each run.</summary>
    public static Workspace Workspace() => new() { Variables = { ["GRID_DATA"] = DataFolder } };
}
