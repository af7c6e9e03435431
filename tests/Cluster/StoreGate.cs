using System.Data.Common;
using Grid.Silo.Stores;

namespace Grid.Tests.Cluster;

/// <summary>
/// Makes PostgreSQL hold back all writes of results past a count, so that a fault strikes in mid-run however fast the run is.
/// </summary>
internal sealed class StoreGate(string url) : IAsyncDisposable
{
    public Task CloseAtAsync(int results) =>
        UseAsync(connection =>
            connection.ExecuteAsync(
                File.ReadAllText(Repository.PathOf("deploy", "store-gate.sql"))
                    + $"INSERT INTO gate SELECT count(*) + {results} FROM results"
            )
        );

    public Task UntilHoldingAsync() =>
        ChildProcess.UntilAsync(
            () =>
                UseAsync(async connection =>
                    (await connection.QueryAsync("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'", _ => true)).Count > 0
                ),
            "a write at the gate"
        );

    public Task OpenAsync() => UseAsync(connection => connection.ExecuteAsync("DELETE FROM gate"));

    public async ValueTask DisposeAsync() => await OpenAsync();

    /// <summary>On a connection of its own, since the server may have restarted.</summary>
    private async Task<T> UseAsync<T>(Func<DbConnection, Task<T>> work)
    {
        await using var database = new PostgresDatabase(url);
        return await database.UseAsync(writes: true, work);
    }
}
