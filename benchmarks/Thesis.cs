using Grid.Client.Commands;
using Grid.Client.Output;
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
        var loader = new StudyLoader(new(DataFolder, null, note => Console.Error.WriteLine(note)), _ => { });
        var (file, definition) = await loader.LoadAsync(new(Name), withBenchmark: true, default);
        return StudyCheck.ForRun(file, new(Name), definition, _ => { });
    }

    /// <summary>
    /// All that <c>grid run</c> does, from its command line to its printed tables, on one thread and without grains or a store.
    /// </summary>
    public static async Task InMemoryAsync()
    {
        var terminal = new Terminal(Console.Out, Console.Error, Environment.GetEnvironmentVariable);
        _ = Cli.Root(terminal).Parse(["run", Name]);
        var definition = await LoadAsync();
        var horizons = LaneScheduler
            .Run(scheduler => new StudyFitter(definition.Windows(), scheduler).ForecastAsync(definition.Study))
            .GroupBy(series => series.Horizon, (_, series) => series.ToArray())
            .ToArray();
        var tables = Array.ConvertAll(horizons, series => Accuracy.Tabulate(series, series[0], definition.Yields));
        var tests = horizons.SelectMany(series =>
            new ForecastTests(series, series[0], definition.Yields, null, new(), 1).Run(AccuracyTest.DieboldMariano)
        );
        var views = new AccuracyViews(definition, definition.Study.Benchmark, tests, legend: null);
        terminal.Show(
            OutputFormat.Text,
            views.Each(tables, table => views.Wide(table, AccuracyViews.Headline(definition.Yields.Maturities)))
        );
    }

    /// <summary>A run with an empty store, and one replication: what two of them add to a run whose fits are stored, halved.</summary>
    public static async Task<(Cost Run, Cost Replication)> MeasureAsync(string program)
    {
        using var workspace = Workspace();
        Task<Cost> RunAsync(params string[] options) => Meter.OfProcessAsync(program, ["run", Name, .. options], workspace.Variables);
        var (fresh, stored, two) = (await RunAsync(), await RunAsync(), await RunAsync("--bootstrap", "2"));
        return (fresh, two with { Cpu = (two.Cpu - stored.Cpu) / 2, Wall = (two.Wall - stored.Wall) / 2 });
    }

    /// <summary>A fresh store for each run.</summary>
    public static Workspace Workspace() => new() { Variables = { ["GRID_DATA"] = DataFolder } };
}
