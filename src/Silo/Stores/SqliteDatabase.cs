using System.Collections.Concurrent;
using System.Data.Common;
using Grid.Grains.Storage;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Grid.Silo.Stores;

/// <summary>
/// One file in write-ahead mode, which several commands can use at once. A commit survives the death of the process;
/// a power cut can lose the last ones but leaves the file sound.
/// </summary>
/// <param name="path">Null for a store in memory.</param>
internal sealed class SqliteDatabase(string? path) : SqlDatabase
{
    private const int Busy = 5;
    private const int Locked = 6;

    private readonly ConcurrentBag<SqliteConnection> _idle = [];
    private readonly SemaphoreSlim _writer = new(1);

    public override string Name => path ?? "the store in memory";

    public override string BytesType => "BLOB";

    public override string KeyList => "SELECT value FROM json_each(@keys)";

    public override string TableList => "SELECT name FROM sqlite_master WHERE type = 'table'";

    /// <summary>A transaction takes SQLite's one write lock as it begins.</summary>
    public override string Exclusive => "SELECT 1";

    public override async Task<T> UseAsync<T>(bool writes, Func<DbConnection, Task<T>> work)
    {
        // Writers of one process take turns here, since SQLite would have them poll. A store in memory is a single connection.
        var alone = writes || path is null;
        await (alone ? _writer.WaitAsync() : Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        SqliteConnection? connection = null;
        try
        {
            return await work(_idle.TryTake(out connection) ? connection : connection = await OpenAsync());
        }
        finally
        {
            if (connection is not null)
            {
                _idle.Add(connection);
            }

            _ = alone ? _writer.Release() : 0;
        }
    }

    public override Task PrepareAsync(DbConnection connection) => connection.ExecuteAsync("PRAGMA journal_mode = WAL");

    /// <summary>Through SQLite's own interface, since ADO.NET's binding by name costs as much as the insert.</summary>
    public override Task InsertAsync(DbConnection connection, IReadOnlyList<StoredResult> results)
    {
        const string Insert = "INSERT INTO results (key, status, payload) VALUES (?, ?, ?) ON CONFLICT DO NOTHING";
        var database = ((SqliteConnection)connection).Handle;
        void Check(int code) => SqliteException.ThrowExceptionForRC(code, database);

        using var transaction = connection.BeginTransaction();
        Check(raw.sqlite3_prepare_v2(database, Insert, out var statement));
        using (statement)
        {
            foreach (var result in results)
            {
                Check(raw.sqlite3_bind_text(statement, 1, result.Key));
                Check(raw.sqlite3_bind_int(statement, 2, (int)result.Status));
                Check(raw.sqlite3_bind_blob(statement, 3, result.Payload));
                Check(raw.sqlite3_step(statement));
                Check(raw.sqlite3_reset(statement));
            }
        }

        transaction.Commit();
        return Task.CompletedTask;
    }

    public override StoreException? Translate(Exception fault) =>
        fault switch
        {
            SqliteException sqlite => new($"The store {Name} cannot be used: {sqlite.Message}", sqlite.SqliteErrorCode is Busy or Locked),
            IOException or UnauthorizedAccessException => new($"The store {Name} cannot be used: {fault.Message}", transient: false),
            _ => null,
        };

    public override async ValueTask DisposeAsync()
    {
        while (_idle.TryTake(out var connection))
        {
            await connection.DisposeAsync();
        }
    }

    private async Task<SqliteConnection> OpenAsync()
    {
        var file = path is null ? ":memory:" : Path.GetFullPath(path);
        if (path is not null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file) ?? file);
        }

        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = file, Pooling = false }.ToString());
        try
        {
            connection.Open();
            await connection.ExecuteAsync(
                "PRAGMA busy_timeout = 10000; PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 8000; PRAGMA cache_size = -16000"
            );
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
