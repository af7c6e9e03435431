using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Optimisation;
using Grid.Silo.Stores;

namespace Grid.Tests.Stores;

/// <summary>What every store must do. Each kind of database runs all of it.</summary>
public abstract class StoreContractTests
{
    private static readonly RunRecord Run = new()
    {
        Name = "a'; DROP TABLE runs; --",
        Attempt = "1",
        Study = "s",
        DefinitionKey = "d",
        ManifestKey = "m",
    };

    [Fact]
    public Task The_first_payload_of_a_key_stays_and_other_connections_see_it() =>
        WithStoreAsync(async location =>
        {
            await using IResultStore first = await ResultStores.OpenAsync(location),
                second = await ResultStores.OpenAsync(location);
            await first.PutAsync(new("k\"'", [1], FitStatus.Stalled));
            await Task.WhenAll(
                Enumerable
                    .Range(0, 3000)
                    .Select(index => (index % 2 == 0 ? first : second).PutAsync(new(index == 7 ? "k\"'" : $"{index / 2}", [2])))
            );
            Assert.Equal([1], (await second.GetAsync(["k\"'", "absent"])).Single().Value);
            Assert.Equal(FitStatus.Stalled, (await second.FindAsync(["k\"'"])).Single());
            var found = await first.FindAsync([.. Enumerable.Range(0, 45_000).Select(index => $"{index % 2000}")]);
            Assert.Equal(Enumerable.Range(0, 45_000).Select(index => index % 2000 < 1500), found.Select(status => status is not null));
        });

    [Fact]
    public Task Only_the_running_attempt_can_write_progress() =>
        WithStoreAsync(async location =>
        {
            await using var store = await ResultStores.OpenAsync(location);
            await store.SaveRunAsync(Run, []);
            Assert.False(await store.UpdateRunAsync(Run with { Attempt = "2", Retries = 9 }));
            Assert.True(await store.UpdateRunAsync(Run with { State = RunState.Cancelled, Retries = 1 }));
            Assert.False(await store.UpdateRunAsync(Run with { Retries = 2 }));
            Assert.Equal(1, (await store.GetRunAsync(Run.Name))!.Retries);
            Assert.Empty(await store.ListRunsAsync(RunState.Running));
            Assert.Single(await store.ListRunsAsync());
        });

    [Fact]
    public Task Removing_a_run_spares_what_another_claims() =>
        WithStoreAsync(async location =>
        {
            await using var store = await ResultStores.OpenAsync(location);
            await Task.WhenAll(store.PutAsync(new("own", [1])), store.PutAsync(new("shared", [1])));
            await store.SaveRunAsync(Run, ["own", "shared"]);
            await store.SaveRunAsync(Run with { Name = "other" }, ["shared"]);
            Assert.Equal(1, await store.RemoveRunAsync(Run.Name));
            Assert.Equal([null, FitStatus.Converged], await store.FindAsync(["own", "shared"]));
            Assert.Null(await store.GetRunAsync(Run.Name));
        });

    [Fact]
    public Task A_store_of_a_later_format_is_refused() =>
        WithStoreAsync(async location =>
        {
            await (await ResultStores.OpenAsync(location)).DisposeAsync();
            await using SqlDatabase database = ResultStores.IsPostgres(location)
                ? new PostgresDatabase(location)
                : new SqliteDatabase(location);
            await database.UseAsync(writes: true, connection => connection.ExecuteAsync("UPDATE store_format SET version = 99"));
            Assert.Contains("format 99", (await Assert.ThrowsAsync<RefusedException>(() => ResultStores.OpenAsync(location))).Message);
        });

    protected abstract Task WithStoreAsync(Func<string, Task> test);
}

public sealed class SqliteStoreTests : StoreContractTests
{
    protected override async Task WithStoreAsync(Func<string, Task> test)
    {
        using var workspace = new Workspace();
        await test(workspace.PathOf("store.db"));
    }
}

public sealed class PostgresStoreTests : StoreContractTests
{
    protected override async Task WithStoreAsync(Func<string, Task> test)
    {
        Needs.Postgres();
        await using var server = await PostgresServer.StartAsync();
        await test(server.Url);
    }
}
