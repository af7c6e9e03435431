using System.Data.Common;
using Grid.Silo.Stores;

namespace Grid.Tests.Cluster;

/// <summary>Makes PostgreSQL hold back all writes of results past a count, so that a fault strikes in mid-run however fast the run is.</summary>
internal sealed class StoreGate(string url) : IAsyncDisposable
{
    public Task CloseAtAsync(int results) =>
        UseAsync(connection =>
            connection.ExecuteAsync(
                $"""
                CREATE TABLE IF NOT EXISTS gate (results bigint);
                INSERT INTO gate SELECT count(*) + {results} FROM results;
                CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                  WHILE EXISTS (SELECT FROM gate WHERE gate.results < (SELECT count(*) FROM results)) LOOP PERFORM pg_sleep(0.02); END LOOP;
                  RETURN NULL;
                END $$;
                CREATE OR REPLACE TRIGGER hold BEFORE INSERT ON results EXECUTE FUNCTION hold();
                """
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
