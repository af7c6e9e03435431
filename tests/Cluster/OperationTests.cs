using System.Net;
using System.Text.RegularExpressions;
using Grid.Grains.Contracts;
using Grid.Silo.Hosting;
using Grid.Silo.Stores;
using Grid.Tests.Forecasts;

namespace Grid.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed class OperationTests(SharedCluster shared) : IClassFixture<SharedCluster>
{
    [Fact]
    public async Task A_small_run_passes_a_large_one_which_a_late_silo_joins_and_cancel_stops()
    {
        var cluster = await shared.WithSilosAsync(1);
        var (client, study) = (cluster.Client, cluster.Client.Write("small.toml", Samples.SmallStudy));
        var detached = await client.GridAsync("run", study, "--name", "large", "--bootstrap", "5000", "--detach");
        Assert.Contains($"grid status large --watch --cluster {client.Variables["GRID_CLUSTER"]}", detached.Error);
        Assert.Contains("RW", (await client.GridAsync("run", study, "--to", "2000-06", "--from", "1991-01")).Text);
        Assert.Equal(["running", "finished"], (await client.RowsAsync("runs")).Select(row => row["state"]));

        await cluster.GrowToAsync(2);
        await ChildProcess.UntilAsync(
            async () => (await client.GridAsync("status", "large")).Text.Contains(cluster.Silos[1].Name, StringComparison.Ordinal),
            "work on the new silo"
        );
        var silos = await client.RowsAsync("silos");
        Assert.Equal(cluster.Silos.Select(silo => silo.Name).Order(), silos.Select(row => row["silo"]).Order());
        Assert.Single(silos, row => row["coordinates"] == "large");
        Assert.Contains(silos, row => row["runs"] == "large" && row.Number("threads") > 0);
        Assert.Contains("Cancel it first", (await client.GridAsync("remove", "large")).Error);
        Assert.Contains("cancelled", (await client.GridAsync("cancel", "large")).Error);
        Assert.Equal(1, (await client.GridAsync("status", "large", "--watch")).Code);
        await ChildProcess.UntilAsync(async () => (await client.RowsAsync("silos")).All(row => row["runs"] == ""), "idle silos");
        Assert.Contains(await client.RowsAsync("tests", "large"), row => row["test"] == "bootstrap");
        Assert.Equal(0, (await client.GridAsync("report", "small", "--output", client.PathOf("report.html"))).Code);
        Assert.False(File.Exists(client.PathOf("grid.db")));
    }

    [Fact]
    public async Task Forecasts_from_a_file_and_adaptive_bands_have_the_same_digits_as_in_a_local_run()
    {
        using var local = new Workspace();
        var client = (await shared.WithSilosAsync(1)).Client;
        local.Write("yields.csv", Samples.Csv(Samples.Yields(80)));
        local.Write("mine.csv", "origin,horizon,maturity,forecast,lower_80,upper_80\n1995-01,1,12,5,4,7\n1995-03,6,12,6,,\n");
        var text = SuppliedForecastTests.Study.Replace("name = \"AR\", curve = \"none\"", "name = 'A', family = 'adaptive'");
        var study = local.Write("supplied.toml", $"bands = 'adaptive'\n{text}");
        await Task.WhenAll(local.RowsAsync("run", study), client.RowsAsync("run", study));
        Assert.Equal(await local.ResultsAsync("supplied"), await client.ResultsAsync("supplied"));
        Assert.Equal(0, (await client.GridAsync("remove", "supplied")).Code);
    }

    [Fact]
    public async Task A_repeated_run_spreads_over_the_silos_that_there_are_now()
    {
        Needs.Cluster();
        await using var cluster = await LocalCluster.StartAsync(1);
        await using var store = await ResultStores.OpenAsync(cluster.Postgres.Url);
        string[] command = ["run", cluster.Client.Write("small.toml", Samples.SmallStudy)];
        await cluster.Client.RowsAsync(command);

        // Behind the coordinator's back, so that it stays on the silo that has seen every task.
        await store.RemoveRunAsync("small");
        await cluster.GrowToAsync(2);
        await cluster.Silos[0].Child.SaysAsync($"{cluster.Silos[1].Name} is Active");
        await cluster.Client.RowsAsync(command);
        Assert.Equal(2, (await store.GetRunAsync("small"))!.Silos.Length);
    }

    [Fact]
    public async Task A_submission_ends_a_different_run_of_its_name_only_when_told_to()
    {
        var client = (await shared.WithSilosAsync(1)).Client;
        string[] mine = ["run", client.Write("small.toml", Samples.SmallStudy), "--name", "taken", "--models", "RW"];
        using var colleague = ChildProcess.Grid(client, [.. mine, "--bootstrap", "20000"]);
        await colleague.SaysAsync("Run taken:");

        var second = await client.GridAsync(mine);
        var aside = Regex.Match(second.Error, "went on as '(taken-[0-9a-f]+)'").Groups[1].Value;
        Assert.Equal(0, second.Code);
        await colleague.SaysAsync($"so this one went on as '{aside}'");
        Assert.Contains(aside, (await client.GridAsync("status", "taken")).Text);

        // It keeps its results when the newcomer is removed, and it does go on.
        Assert.Equal(0, (await client.GridAsync("remove", "taken")).Code);
        async Task<double> ReplicationsAsync() => (await client.RowsAsync("status", aside)).Single().Number("replications");
        var before = await ReplicationsAsync();
        await ChildProcess.UntilAsync(async () => await ReplicationsAsync() > before, "more replications");
        Assert.NotEmpty(await client.RowsAsync("table", aside));

        Assert.Equal(0, (await client.GridAsync(["run", mine[1], "--name", aside, "--models", "RW", "--replace"])).Code);
        Assert.Contains("was ended by another run", (await colleague.EndAsync()).Error);
        Assert.Single(await client.RowsAsync("runs"), row => row["run"].StartsWith("taken", StringComparison.Ordinal));
        Assert.Equal(0, (await client.GridAsync("remove", aside)).Code);
    }

    [Fact]
    public async Task A_silo_answers_health_probes_under_any_host_name()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new($"http://127.0.0.1:{(await shared.WithSilosAsync(1)).Silos[0].HealthPort}"),
            DefaultRequestHeaders = { Host = "localhost" },
        };
        Assert.Equal(
            [HttpStatusCode.OK, HttpStatusCode.OK, HttpStatusCode.NotFound],
            [
                (await http.GetAsync("/healthz")).StatusCode,
                (await http.GetAsync("/readyz")).StatusCode,
                (await http.GetAsync("/")).StatusCode,
            ]
        );
    }

    [Fact]
    public async Task Another_numerics_version_is_refused_by_name()
    {
        var cluster = await shared.WithSilosAsync(1);
        var settings = new SiloSettings(cluster.Membership)
        {
            Port = Ports.Free(),
            GatewayPort = Ports.Free(),
            NumericsVersion = 99,
        };
        var refusal = await Assert.ThrowsAsync<RefusedException>(() =>
            ClusterSilo.StartAsync(settings, () => ResultStores.OpenAsync(cluster.Postgres.Url), CancellationToken.None)
        );
        Assert.Matches(@"numerics version 99, but silo 127\.0\.0\.1:\d+ of the cluster", refusal.Message);

        await using var connection = await ClusterClient.ConnectAsync(
            cluster.Client.Variables["GRID_CLUSTER"],
            null,
            insecure: false,
            CancellationToken.None
        );
        refusal = await Assert.ThrowsAsync<RefusedException>(() => connection.Grains.GetGrain<ICatalogueGrain>(0).GreetAsync(99));
        Assert.Contains("This client has numerics version 99", refusal.Message);
    }

    [Fact]
    public async Task Wrong_passwords_are_refused_and_never_repeated()
    {
        var cluster = await shared.WithSilosAsync(1);
        string[] ports = ["--port", $"{Ports.Free()}", "--gateway-port", $"{Ports.Free()}"];
        foreach (
            var (store, membership) in new[]
            {
                (cluster.Postgres.Url.Replace("pg-", "wrong-"), cluster.Membership),
                (cluster.Postgres.Url, cluster.Membership.Replace("redis-", "wrong-")),
                (cluster.Postgres.Url.Replace("pg-", "a@b/#"), cluster.Membership),
                (cluster.Postgres.Url, cluster.Membership.Replace("redis-", "a@b/#")),
            }
        )
        {
            var outcome = await cluster.Client.GridAsync(["silo", "--store", store, "--membership", membership, .. ports]);
            Assert.InRange(outcome.Code, 1, 2);
            Assert.Contains("password", outcome.Error);
            Assert.DoesNotContain("s3cret", outcome.Error);
        }
    }
}
