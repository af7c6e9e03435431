using System.Data.Common;
using System.Threading.Channels;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Optimisation;

namespace Grid.Silo.Stores;

/// <summary>The store on SQLite or PostgreSQL. Results that arrive together are committed together.</summary>
internal sealed class SqlResultStore : IResultStore
{
    private const int LargestBatch = 4096;

    /// <summary>A commit costs as much as dozens of rows, so a write waits for company.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(20);

    private readonly SqlDatabase _database;
    private readonly Channel<(StoredResult Result, TaskCompletionSource Committed)> _writes = Channel.CreateUnbounded<(
        StoredResult,
        TaskCompletionSource
    )>();

    private readonly Task _writer;

    private SqlResultStore(SqlDatabase database)
    {
        _database = database;
        _writer = Task.Run(WriteBatchesAsync);
    }

    public static async Task<IResultStore> OpenAsync(SqlDatabase database)
    {
        var store = new SqlResultStore(database);
        try
        {
            return await store.UseAsync(writes: true, async connection =>
            {
                await StoreSchema.EnsureAsync(database, connection);
                return store;
            });
        }
        catch
        {
            await store.DisposeAsync();
            throw;
        }
    }

    public Task PutAsync(StoredResult result)
    {
        var committed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        ObjectDisposedException.ThrowIf(!_writes.Writer.TryWrite((result, committed)), this);
        return committed.Task;
    }

    public Task<Dictionary<string, byte[]>> GetAsync(IReadOnlyCollection<string> keys) =>
        UseAsync(writes: false, async connection =>
            (
                await connection.QueryAsync(
                    $"SELECT key, payload FROM results WHERE key IN ({_database.KeyList})",
                    row => (row.GetString(0), row.GetFieldValue<byte[]>(1)),
                    Sql.Keys(keys)
                )
            ).ToDictionary()
        );

    public Task<FitStatus?[]> FindAsync(string[] keys) =>
        UseAsync(writes: false, async connection =>
        {
            var statuses = new FitStatus?[keys.Length];
            for (var first = 0; first < keys.Length; first += Sql.MostKeys)
            {
                var some = Sql.Keys(keys[first..Math.Min(keys.Length, first + Sql.MostKeys)]);
                foreach (var (place, status) in await connection.QueryAsync(_database.Statuses, ReadStatus, some))
                {
                    statuses[first + place] = status;
                }
            }

            return statuses;
        });

    public Task SaveRunAsync(RunRecord run, IReadOnlyCollection<string> claims) =>
        ExclusivelyAsync(async connection =>
        {
            await Claims.AddAsync(connection, run.Name, claims);
            return await connection.ExecuteAsync(
                """
                INSERT INTO runs (name, attempt, state, payload) VALUES (@name, @attempt, @state, @payload)
                ON CONFLICT (name) DO UPDATE SET attempt = @attempt, state = @state, payload = @payload
                """,
                Columns(run)
            );
        });

    public Task<bool> ClaimAsync(string name, IReadOnlyCollection<string> keys) =>
        ExclusivelyAsync(async connection =>
        {
            var exists = await connection.QueryAsync("SELECT 1 FROM runs WHERE name = @name", _ => true, ("name", name)) is [_];
            await Claims.AddAsync(connection, name, exists ? keys : []);
            return exists;
        });

    public Task<bool> UpdateRunAsync(RunRecord run) =>
        UseAsync(writes: true, async connection =>
            1
            == await connection.ExecuteAsync(
                "UPDATE runs SET state = @state, payload = @payload WHERE name = @name AND attempt = @attempt AND state = @running",
                [.. Columns(run), ("running", (int)RunState.Running)]
            )
        );

    public Task RenameRunAsync(string formerName, RunRecord run) =>
        ExclusivelyAsync(connection =>
            connection.ExecuteAsync(
                """
                UPDATE claim_lists SET run = @name WHERE run = @former;
                UPDATE runs SET name = @name, attempt = @attempt, state = @state, payload = @payload WHERE name = @former
                """,
                [.. Columns(run), ("former", formerName)]
            )
        );

    public Task<RunRecord?> GetRunAsync(string name) =>
        UseAsync(writes: false, async connection =>
            (await connection.QueryAsync("SELECT payload FROM runs WHERE name = @name", ReadRun, ("name", name))).SingleOrDefault()
        );

    public Task<RunRecord[]> ListRunsAsync(RunState? state = null) =>
        UseAsync(writes: false, async connection =>
            (await connection.QueryAsync("SELECT payload FROM runs WHERE @state IN (-1, state)", ReadRun, ("state", (int?)state ?? -1)))
                .OrderBy(run => run.Name, StringComparer.Ordinal)
                .ToArray()
        );

    public Task<int> RemoveRunAsync(string name) =>
        ExclusivelyAsync(async connection =>
        {
            var removed = 0;
            foreach (var keys in (await Claims.ReleaseAsync(connection, name)).Chunk(Sql.MostKeys))
            {
                removed += await connection.ExecuteAsync($"DELETE FROM results WHERE key IN ({_database.KeyList})", Sql.Keys(keys));
            }

            await connection.ExecuteAsync("DELETE FROM runs WHERE name = @name", ("name", name));
            return removed;
        });

    public async ValueTask DisposeAsync()
    {
        if (_writes.Writer.TryComplete())
        {
            await _writer;
            await _database.DisposeAsync();
        }
    }

    private async Task WriteBatchesAsync()
    {
        while (await _writes.Reader.WaitToReadAsync())
        {
            await Task.Delay(Gathering);
            var batch = new List<(StoredResult Result, TaskCompletionSource Committed)>();
            while (batch.Count < LargestBatch && _writes.Reader.TryRead(out var write))
            {
                batch.Add(write);
            }

            Task commit = UseAsync(writes: true, async connection =>
            {
                // In key order, so that two silos that store the same results cannot deadlock.
                await _database.InsertAsync(
                    connection,
                    [.. batch.Select(write => write.Result).OrderBy(result => result.Key, StringComparer.Ordinal)]
                );
                return true;
            });
            await commit.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            batch.ForEach(write => write.Committed.SetFromTask(commit));
        }
    }

    private Task<T> ExclusivelyAsync<T>(Func<DbConnection, Task<T>> work) =>
        UseAsync(writes: true, async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync();
            await connection.ExecuteAsync(_database.Exclusive);
            var result = await work(connection);
            await transaction.CommitAsync();
            return result;
        });

    private async Task<T> UseAsync<T>(bool writes, Func<DbConnection, Task<T>> work)
    {
        try
        {
            return await _database.UseAsync(writes, work).ConfigureAwait(false);
        }
        catch (Exception fault) when (_database.Translate(fault) is { } translated)
        {
            throw translated;
        }
    }

    private static (int, FitStatus) ReadStatus(DbDataReader row) => (row.GetInt32(0), (FitStatus)row.GetInt32(1));

    private static (string, object)[] Columns(RunRecord run) =>
        [("name", run.Name), ("attempt", run.Attempt), ("state", (int)run.State), ("payload", Payload.Pack(run))];

    private static RunRecord ReadRun(DbDataReader row) => Payload.Unpack<RunRecord>(row.GetFieldValue<byte[]>(0));
}
