using System.IO.Compression;
using Grid.Silo.Stores;
using Microsoft.Data.Sqlite;

namespace Grid.Tests.Stores;

public sealed class SqliteFileTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task A_store_on_a_network_file_system_leaves_write_ahead_mode_for_good()
    {
        var local = await OnShareAsync(remote =>
        {
            string[] command = ["run", _workspace.Write("small.toml", Samples.SmallStudy), "--models", "RW", "--store", remote];
            return Task.WhenAll(_workspace.RowsAsync(command), _workspace.RowsAsync([.. command, "--name", "other"]));
        });

        Assert.Equal(["finished", "finished"], (await _workspace.RowsAsync("runs", "--store", local)).Select(row => row["state"]));
        Assert.False(WritesAhead(local));
    }

    /// <summary>Only the last connection to a file can end its write-ahead mode, so one of two that try must let go.</summary>
    [Fact]
    public async Task A_store_that_waits_to_leave_write_ahead_mode_lets_another_command_go_first()
    {
        var local = await OnShareAsync(async remote =>
        {
            await using var other = new SqliteConnection($"Data Source={remote};Pooling=false");
            await other.OpenAsync();
            await other.QueryAsync("SELECT key FROM results", _ => true);

            var opening = ResultStores.OpenAsync(remote);
            await Task.Delay(TimeSpan.FromSeconds(1));
            Assert.False(opening.IsCompleted);
            await other.ExecuteAsync("PRAGMA journal_mode = DELETE");
            await (await opening).DisposeAsync();
        });

        Assert.False(WritesAhead(local));
    }

    [Theory]
    [MemberData(nameof(StoredFormatTests.Formats), MemberType = typeof(StoredFormatTests))]
    public async Task A_store_in_a_folder_that_cannot_be_written_answers_queries(int format)
    {
        Needs.Program("bindfs");
        Needs.Consent("mounts a file system");
        var (kept, shown) = (_workspace.PathOf("kept"), Directory.CreateDirectory(_workspace.PathOf("read only #1")).FullName);
        await ZipFile.ExtractToDirectoryAsync(Repository.PathOf("tests", "Stores", "Fixtures", $"format-{format}.zip"), kept);
        _ = (await ChildProcess.RunAsync("bindfs", "--no-allow-other", "-r", kept, shown)).Text;
        try
        {
            string[] store = ["--store", Path.Combine(shown, "grid.db")];
            var table = await _workspace.RowsAsync(["table", "fixture", .. store]);
            Assert.Equal(CsvRow.Parse(File.ReadAllText(Path.Combine(kept, "table.csv"))).Count, table.Count);
            Assert.Contains("cannot be used", (await _workspace.GridAsync(["remove", "fixture", .. store])).Error);
        }
        finally
        {
            await ChildProcess.RunAsync("fusermount", "-u", "-z", shown);
        }
    }

    /// <summary>SQLite deletes the log when the last connection closes.</summary>
    [Fact]
    public async Task Closing_a_store_waits_for_its_connections_and_opens_no_other()
    {
        var database = new SqliteDatabase(_workspace.PathOf("grid.db"));
        var store = await SqlResultStore.OpenAsync(database);
        var (lent, done) = (new TaskCompletionSource(), new TaskCompletionSource<bool>());
        var reading = database.UseAsync(writes: false, async connection =>
        {
            await connection.QueryAsync("SELECT key FROM results", _ => true);
            lent.SetResult();
            return await done.Task;
        });
        await lent.Task;
        Assert.True(File.Exists(_workspace.PathOf("grid.db-wal")));

        var closing = store.DisposeAsync().AsTask();
        await Task.WhenAny(closing, Task.Delay(200));
        done.SetResult(true);
        await Task.WhenAll(closing, reading);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => store.ListRunsAsync());
        Assert.False(File.Exists(_workspace.PathOf("grid.db-wal")));
    }

    /// <summary>Makes a store, and uses it through a FUSE mount, which stands in for a file server. Gives its own path.</summary>
    private async Task<string> OnShareAsync(Func<string, Task> use)
    {
        Needs.Program("bindfs");
        Needs.Consent("mounts a file system");
        var server = Directory.CreateDirectory(_workspace.PathOf("server")).FullName;
        var share = Directory.CreateDirectory(_workspace.PathOf("share")).FullName;
        var local = Path.Combine(server, "grid.db");
        await (await ResultStores.OpenAsync(local)).DisposeAsync();
        Assert.True(WritesAhead(local));

        _ = (await ChildProcess.RunAsync("bindfs", "--no-allow-other", server, share)).Text;
        try
        {
            await use(Path.Combine(share, "grid.db"));
        }
        finally
        {
            await ChildProcess.RunAsync("fusermount", "-u", "-z", share);
        }

        return local;
    }

    /// <summary>By the version byte of the file's header.</summary>
    private static bool WritesAhead(string file) => File.ReadAllBytes(file)[18] == 2;
}
