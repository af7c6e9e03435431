using System.Diagnostics;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Silo.Stores;

namespace Grid.Tests.Cluster;

/// <summary>One cluster of real processes, which each test disturbs and the next one mends.</summary>
public sealed class SharedCluster : IAsyncDisposable
{
    private LocalCluster? _cluster;

    public async ValueTask DisposeAsync() => await (_cluster?.DisposeAsync() ?? ValueTask.CompletedTask);

    internal async Task<LocalCluster> WithSilosAsync(int count)
    {
        Needs.Cluster();
        await (_cluster ??= await LocalCluster.StartAsync(count)).GrowToAsync(count);
        return _cluster;
    }
}

/// <summary>With GRID_TEST_STUDY=djodikromo-2016 the faults strike the thesis instead of a small study.</summary>
[Collection(nameof(Alone))]
public sealed class FaultTests(SharedCluster shared) : IClassFixture<SharedCluster>
{
    private static readonly string[] Sweep =
    [
        "--set", "model.NS.like=DNS", "--set", "model.NS.estimator=two-step", "--set", "model.NS.vary.window=40..90/10",
    ];

    private static readonly Lazy<Task<string>> Expected = new(async () =>
    {
        using var local = new Workspace();
        await local.RowsAsync(Submission(local));
        return await local.ResultsAsync("disturbed");
    });

    [Theory]
    [InlineData("none")]
    [InlineData("worker killed")]
    [InlineData("coordinator killed")]
    [InlineData("all silos killed")]
    [InlineData("client killed")]
    [InlineData("worker frozen")]
    [InlineData("coordinator frozen")]
    [InlineData("coordinator drained")]
    [InlineData("PostgreSQL restarted")]
    [InlineData("Redis restarted")]
    public async Task A_run_ends_with_the_local_bytes_and_loses_no_stored_fit(string fault)
    {
        var cluster = await shared.WithSilosAsync(3);
        var expected = await Expected.Value;
        var logged = cluster.Silos.ToDictionary(silo => silo, silo => silo.Child.Error.Length);
        await using var gate = new StoreGate(cluster.Postgres.Url);
        await gate.CloseAtAsync(500);
        using var client = ChildProcess.Grid(cluster.Client, Submission(cluster.Client));
        await using var store = await ResultStores.OpenAsync(cluster.Postgres.Url);
        await gate.UntilHoldingAsync();
        var keys = (await store.ReadAsync<RunManifest>((await store.GetRunAsync("disturbed"))!.ManifestKey))[0]
            .Fits.SelectMany(fits => fits.Keys)
            .ToArray();
        var before = await store.GetAsync(keys);
        bool Coordinates(SiloProcess silo) =>
            silo.Child.Error[logged[silo]..].Contains("Run disturbed is coordinated", StringComparison.Ordinal);
        await ChildProcess.UntilAsync(() => Task.FromResult(cluster.Silos.Any(Coordinates)), "the coordinator's log");
        var coordinator = cluster.Silos.Single(Coordinates);
        var victim = fault.StartsWith("coordinator", StringComparison.Ordinal)
            ? coordinator
            : cluster.Silos.First(silo => silo != coordinator);

        Assert.InRange((await store.FindAsync(keys)).Count(status => status is not null), 1, keys.Length - 1);
        var clock = Stopwatch.StartNew();
        await StrikeAsync(fault, cluster, victim, client);
        await gate.OpenAsync();
        await using var after = await ResultStores.OpenAsync(cluster.Postgres.Url);
        var (pause, done) = (TimeSpan.Zero, 0);
        await ChildProcess.UntilAsync(
            async () =>
            {
                var run = (await after.GetRunAsync("disturbed"))!;
                pause = clock.Elapsed > pause ? clock.Elapsed : pause;
                (clock, done) = run.Progress.Forecasts.Done > done ? (Stopwatch.StartNew(), run.Progress.Forecasts.Done) : (clock, done);
                return run.State != RunState.Running;
            },
            "the run"
        );
        TestContext.Current.SendDiagnosticMessage($"{fault}: the longest pause was {pause.TotalSeconds:F1} s");

        if (fault.EndsWith("frozen", StringComparison.Ordinal))
        {
            victim.Child.Send(Signal.Continue);
            await victim.Child.SaysAsync("must be started again");
            Assert.Equal(1, (await victim.Child.EndAsync()).Code);
        }

        Assert.True(fault != "coordinator drained" || (await victim.Child.EndAsync()).Code == 0, victim.Child.Error);
        cluster.PointClientAt(cluster.Silos);
        Assert.Equal(expected, await cluster.Client.ResultsAsync("disturbed"));
        Assert.Equal(before, await after.GetAsync(before.Keys));
        Assert.True(fault is "client killed" or "all silos killed" || (await client.EndAsync()).Code == 0, client.Error);
        Assert.True(fault != "none" || (await after.GetRunAsync("disturbed"))!.Silos.Length == 3);
        Assert.DoesNotContain("s3cret", cluster.Logs + client.Error);
        Assert.Equal(0, (await cluster.Client.GridAsync("remove", "disturbed")).Code);
    }

    private static string[] Submission(Workspace workspace) =>
        Environment.GetEnvironmentVariable("GRID_TEST_STUDY") is { } study
            ? ["run", study, "--name", "disturbed", "--data", Needs.RealData()]
            : ["run", workspace.Write("small.toml", Samples.SmallStudy), "--name", "disturbed", "--to", "2017-12", .. Sweep];

    private static async Task StrikeAsync(string fault, LocalCluster cluster, SiloProcess victim, ChildProcess client)
    {
        switch (fault)
        {
            case "worker killed" or "coordinator killed":
                victim.Child.Send(Signal.Kill);
                break;
            case "all silos killed":
                Array.ForEach(cluster.Silos, silo => silo.Child.Send(Signal.Kill));
                await ChildProcess.UntilAsync(() => Task.FromResult(cluster.Silos.Length == 0), "the silos' ends");
                await cluster.GrowToAsync(2);
                break;
            case "client killed":
                client.Send(Signal.Kill);
                break;
            case "worker frozen" or "coordinator frozen":
                victim.Child.Send(Signal.Stop);
                break;
            case "coordinator drained":
                victim.Child.Send(Signal.Terminate);
                await victim.Child.SaysAsync("is draining");
                break;
            case "PostgreSQL restarted":
                await cluster.Postgres.CrashAsync();
                await Task.Delay(TimeSpan.FromSeconds(1));
                await cluster.Postgres.ResumeAsync();
                break;
            case "Redis restarted":
                await cluster.RestartRedisAsync();
                await ChildProcess.UntilAsync(
                    () => Task.FromResult(cluster.Logs.Contains("restoring", StringComparison.Ordinal)),
                    "the list of silos"
                );
                break;
        }
    }
}
