using System.Collections.Concurrent;
using System.Diagnostics;
using Grid.Grains.Contracts;
using Grid.Numerics.Optimisation;
using Grid.Silo.Hosting;
using Grid.Silo.Stores;
using Grid.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Serialization.Invocation;

namespace Grid.Benchmarks;

/// <summary>What a sweep of cheap tasks costs, and how fast one coordinator can hand them out.</summary>
internal static class Sweeps
{
    public const string Name = "sweep";

    private const string Tenfold = "model.NS.vary.decay=0.02..0.1195/0.0005";

    private const string Study = """
        first_origin = "1984-12"
        yields = { files = ["UnsmFB_70-09.txt"] }
        [[model]]
        name = "RW"
        curve = "none"
        dynamics = "random-walk"
        [[model]]
        name = "NS"
        estimator = "two-step"
        vary = { decay = "0.02..0.115/0.005", window = [60, 90, 120], dynamics = ["ar", "var"] }
        """;

    public static string WriteTo(Workspace workspace) => workspace.Write($"{Name}.toml", Study);

    public static async Task CostAsync()
    {
        foreach (var (size, options) in new (string, string[])[] { ("120", []), ("1,200", ["--set", Tenfold]) })
        {
            using var workspace = new Workspace();
            string[] arguments = ["run", WriteTo(workspace), "--data", Thesis.DataFolder, .. options];
            foreach (var round in new[] { "computed", "stored" })
            {
                var cost = await Meter.OfProcessAsync(ChildProcess.GridProgram, arguments, workspace.Variables);
                Console.WriteLine($"{size} variants, {round}: {cost.Cpu:F1} s of CPU, {cost.Wall:F1} s, {cost.PeakBytes >> 20} MB");
            }
        }
    }

    /// <summary>Two real silos in this process, whose batch grains answer at once.</summary>
    public static async Task HandOutAsync()
    {
        await using var cluster = await LocalCluster.StartAsync(0);
        var (answers, silos) = (new InstantAnswers(), new List<ClusterSilo>());
        while (silos.Count < 2)
        {
            var settings = new SiloSettings(cluster.Membership) { Port = Ports.Free(), GatewayPort = Ports.Free(), Threads = 64 };
            silos.Add(
                await ClusterSilo.StartAsync(settings, () => ResultStores.OpenAsync(cluster.Postgres.Url), default, host =>
                {
                    host.Services.AddSingleton<IIncomingGrainCallFilter>(answers);
                    host.Logging.ClearProviders();
                })
            );
        }

        var client = cluster.Client;
        client.Variables["GRID_CLUSTER"] = $"{silos[0].Gateway}";
        _ = (await client.GridAsync("run", WriteTo(client), "--data", Thesis.DataFolder, "--set", Tenfold, "--detach")).Text;
        _ = (await client.GridAsync("status", Name, "--watch")).Text;
        var (batches, tasks) = (answers.Batches.ToArray(), answers.Batches.Sum(batch => batch.Tasks));
        var seconds = Stopwatch.GetElapsedTime(batches[0].Time, batches[^1].Time).TotalSeconds;
        Console.WriteLine($"{tasks / seconds:N0} tasks a second, in {batches.Length / seconds:N0} batches, over {seconds:F1} s");
        await Task.WhenAll(silos.Select(silo => silo.DisposeAsync().AsTask()));
    }

    private sealed class InstantAnswers : IIncomingGrainCallFilter
    {
        public ConcurrentQueue<(long Time, int Tasks)> Batches { get; } = new();

        public Task Invoke(IIncomingGrainCallContext context)
        {
            if (context.Grain is not IBatchGrain || context.Request.GetArgumentCount() == 0)
            {
                return context.Invoke();
            }

            var tasks = ((BatchOrder)context.Request.GetArgument(0)!).Keys.Length;
            Batches.Enqueue((Stopwatch.GetTimestamp(), tasks));
            context.Response = Response.FromResult(new BatchReceipt("instant", new FitStatus[tasks], 0));
            return Task.CompletedTask;
        }
    }
}
