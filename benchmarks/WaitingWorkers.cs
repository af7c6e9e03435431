using System.Collections.Concurrent;
using System.Diagnostics;
using Grid.Grains.Tasks;
using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Silo.Hosting;
using Grid.Silo.Stores;
using Grid.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Grid.Benchmarks;

/// <summary>Real silos, membership and store, in this process, with every fit replaced by a wait.</summary>
internal static class WaitingWorkers
{
    private const int Silos = 4;
    private const int WorkersPerSilo = 64;

    public static async Task RunAsync()
    {
        await using var cluster = await LocalCluster.StartAsync(0);
        var (pools, silos) = (Enumerable.Range(0, Silos).Select(_ => new WaitingPool()).ToArray(), new List<ClusterSilo>());
        foreach (var pool in pools)
        {
            var settings = new SiloSettings(cluster.Membership)
            {
                Port = Ports.Free(),
                GatewayPort = Ports.Free(),
                Threads = WorkersPerSilo,
            };
            silos.Add(
                await ClusterSilo.StartAsync(
                    settings,
                    () => ResultStores.OpenAsync(cluster.Postgres.Url),
                    default,
                    host =>
                    {
                        host.Services.AddSingleton<IComputePool>(pool);
                        host.Logging.ClearProviders();
                    }
                )
            );
        }

        cluster.Client.Variables["GRID_CLUSTER"] = $"{silos[0].Gateway}";
        foreach (var round in new[] { "fresh silos", "silos that have run before" })
        {
            await MeasureAsync(cluster.Client, pools, round);
        }

        await Task.WhenAll(silos.Select(silo => silo.DisposeAsync().AsTask()));
    }

    /// <summary>
    /// From the first wait's start to the last one's end. The title makes each round a new study, which every silo must plan.
    /// </summary>
    private static async Task MeasureAsync(Workspace client, WaitingPool[] pools, string title)
    {
        var models = string.Join(
            ',',
            Enumerable.Range(24, 120).Select(window => $"{{ name = 'M{window}', curve = 'none', window = {window} }}")
        );
        var study = client.Write(
            "waits.toml",
            $"title = '{title}'\nhorizons = [1]\nfirst_origin = '1992-12'\n"
                + $"yields = {{ simulate = true, maturities = [12] }}\nmodel = [{models}]"
        );
        _ = (await client.GridAsync("run", study, "--detach")).Text;
        _ = (await client.GridAsync("status", "waits", "--watch")).Text;
        var waits = pools.SelectMany(pool => pool.Starts).ToArray();
        var span = Stopwatch.GetElapsedTime(waits.Min(), waits.Max()) + WaitingPool.Wait;
        var busy = waits.Length * WaitingPool.Wait / (span * Silos * WorkersPerSilo);
        Console.WriteLine(
            $"{title}: {Silos * WorkersPerSilo} workers on {waits.Length:N0} waits of 200 ms, {busy:P1} busy over {span.TotalSeconds:F1} s"
        );
        _ = (await client.GridAsync("remove", "waits")).Text;
        Array.ForEach(pools, pool => pool.Starts.Clear());
    }

    private sealed class WaitingPool : IComputePool, IDisposable
    {
        public static readonly TimeSpan Wait = TimeSpan.FromMilliseconds(200);

        private readonly BlockingCollection<TaskCompletionSource> _waiting = [];

        public WaitingPool()
        {
            for (var worker = 0; worker < WorkersPerSilo; worker++)
            {
                new Thread(Work) { IsBackground = true }.Start();
            }
        }

        public ConcurrentQueue<long> Starts { get; } = new();

        public async Task<Timed<T>> RunAsync<T>(
            string run,
            Func<LaneScheduler, Task<T>> work,
            CancellationToken cancellation,
            bool alone = false
        )
        {
            var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _waiting.Add(done, cancellation);
            await done.Task;
            return new((T)(object)new ModelFit { Outlooks = [new([1], [0], [0], [1], [1])] }, Wait.TotalSeconds);
        }

        public void Dispose() => _waiting.CompleteAdding();

        private void Work()
        {
            foreach (var done in _waiting.GetConsumingEnumerable())
            {
                Starts.Enqueue(Stopwatch.GetTimestamp());
                Thread.Sleep(Wait);
                done.SetResult();
            }
        }
    }
}
