using System.Collections.Concurrent;
using System.Data.Common;
using Grid.Grains.Storage;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Grid.Silo.Stores;

/// <summary>
/// One file in write-ahead mode, which several commands can use at once. A commit survives the death of the process;
/// a power cut can lose the last ones but leaves the file sound. That mode needs memory shared among all who use the file,
/// so on a network file system the store keeps a rollback journal instead, which needs only locks.
/// </summary>
/// <param name="path">Null for a store in memory.</param>
internal sealed class SqliteDatabase(string? path) : SqlDatabase
{
    private const int Busy = 5;
    private const int Locked = 6;
    private const int ReadOnly = 8;
    private const int InputOutput = 10;
    private const int CannotOpen = 14;
    private const int MostConnections = 8;

    private readonly ConcurrentBag<SqliteConnection> _idle = [];
    private readonly SemaphoreSlim _writer = new(1);
    private readonly SemaphoreSlim _connections = new(MostConnections);
    private bool _disposed;

    public override string Name => path ?? "the store in memory";

    public override string BytesType => "BLOB";

    public override string KeyList => "SELECT value FROM json_each(@keys)";

    public override string Statuses =>
        "SELECT listed.key, status FROM json_each(@keys) AS listed CROSS JOIN results ON results.key = listed.value";

    public override string TableList => "SELECT name FROM sqlite_master WHERE type = 'table'";

    /// <summary>A transaction takes SQLite's one write lock as it begins.</summary>
    public override string Exclusive => "SELECT 1";

    public override async Task<T> UseAsync<T>(bool writes, Func<DbConnection, Task<T>> work)
    {
        // Writers of one process take turns here, since SQLite would have them poll. A store in memory is a single connection.
        var alone = writes || path is null;
        await (alone ? _writer.WaitAsync() : Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        await _connections.WaitAsync().ConfigureAwait(false);
        SqliteConnection? connection = null;
        try
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            return await work(_idle.TryTake(out connection) ? connection : connection = await OpenAsync());
        }
        finally
        {
            if (connection is not null)
            {
                _idle.Add(connection);
            }

            _connections.Release();
            _ = alone ? _writer.Release() : 0;
        }
    }

    /// <summary>
    /// A store that has left write-ahead mode never returns to it: a disk that is local here may be remote to another machine.
    /// </summary>
    public override async Task PrepareAsync(DbConnection connection, bool isNew)
    {
        if (IsOnNetwork())
        {
            // Any other open connection blocks this. ADO.NET would try again for 30 s with its own still open, and so block the other.
            var database = ((SqliteConnection)connection).Handle;
            SqliteException.ThrowExceptionForRC(raw.sqlite3_exec(database, "PRAGMA journal_mode = DELETE"), database);
            await connection.ExecuteAsync("PRAGMA synchronous = FULL");
        }
        else if (isNew)
        {
            await connection.ExecuteAsync("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
        }
    }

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

    public override bool DeniesWriting(DbException fault) => fault is SqliteException { SqliteErrorCode: ReadOnly or CannotOpen };

    public override StoreException? Translate(Exception fault) =>
        fault switch
        {
            SqliteException { SqliteErrorCode: Busy or InputOutput } sqlite when IsOnNetwork() => new(
                $"The store {Name} cannot be used: {sqlite.Message} It lies on a network file system, which must have working locks. "
                    + "End other commands that use it, or give --store or GRID_STORE a path on a local disk.",
                sqlite.SqliteErrorCode is Busy
            ),
            SqliteException sqlite => new($"The store {Name} cannot be used: {sqlite.Message}", sqlite.SqliteErrorCode is Busy or Locked),
            IOException or UnauthorizedAccessException => new($"The store {Name} cannot be used: {fault.Message}", transient: false),
            _ => null,
        };

    /// <summary>Waits for the connections that are lent out, since Windows cannot move or delete a file that is open.</summary>
    public override async ValueTask DisposeAsync()
    {
        _disposed = true;
        for (var taken = 0; taken < MostConnections; taken++)
        {
            await _connections.WaitAsync();
        }

        while (_idle.TryTake(out var connection))
        {
            await connection.DisposeAsync();
        }

        _connections.Release(MostConnections);
    }

    /// <summary>A file system of an unknown kind counts as remote, which costs only speed.</summary>
    private bool IsOnNetwork()
    {
        if (path is null)
        {
            return false;
        }

        var file = Path.GetFullPath(path);
        return file.StartsWith(@"\\", StringComparison.Ordinal) || new DriveInfo(file).DriveType is DriveType.Network or DriveType.Unknown;
    }

    private async Task<SqliteConnection> OpenAsync()
    {
        var file = path is null ? ":memory:" : Path.GetFullPath(path);
        if (path is not null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file) ?? file);
        }

        try
        {
            return await OpenAsync(file);
        }
        catch (SqliteException fault) when (DeniesWriting(fault) && File.Exists(file) && !File.Exists(file + "-wal"))
        {
            // Write-ahead mode makes files beside the store even to read it. Without a log there, the store itself is whole.
            return await OpenAsync($"file:{Uri.EscapeDataString(file)}?immutable=1");
        }
    }

    private static async Task<SqliteConnection> OpenAsync(string source)
    {
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = source, Pooling = false }.ToString());
        try
        {
            connection.Open();
            await connection.ExecuteAsync("PRAGMA busy_timeout = 10000; PRAGMA wal_autocheckpoint = 8000; PRAGMA cache_size = -16000");

            // A rollback journal needs every write to reach the disk in order, as it does by default.
            if (await connection.QueryAsync("PRAGMA journal_mode", row => row.GetString(0)) is ["wal"])
            {
                await connection.ExecuteAsync("PRAGMA synchronous = NORMAL");
            }

            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
