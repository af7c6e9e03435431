namespace Grid.Tests.Support;

/// <summary>A PostgreSQL of the test's own, on loopback and with a password.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "pg-s3cret";

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"grid-postgres-{Guid.NewGuid():N}");
    private readonly int _port = Ports.Free();

    public static string? Programs { get; } =
        Path.GetDirectoryName(Repository.Program("initdb"))
        ?? (
            Directory.Exists("/usr/lib/postgresql")
                ? Directory.GetFiles("/usr/lib/postgresql", "initdb", SearchOption.AllDirectories).Select(Path.GetDirectoryName).Max()
                : null
        );

    public string Url => $"postgres://grid:{Password}@127.0.0.1:{_port}/postgres";

    public static async Task<PostgresServer> StartAsync()
    {
        var server = new PostgresServer();
        await File.WriteAllTextAsync(server._folder + ".password", Password);
        await RunAsync(
            "initdb",
            "-D",
            server._folder,
            "-U",
            "grid",
            "-A",
            "scram-sha-256",
            $"--pwfile={server._folder}.password",
            "--no-sync"
        );
        File.Delete(server._folder + ".password");
        await server.ResumeAsync();
        return server;
    }

    /// <summary>With no Unix socket, whose path may have only 103 bytes on a Mac.</summary>
    public Task ResumeAsync() =>
        RunAsync("pg_ctl", "start", "-w", "-D", _folder, "-l", Path.Combine(_folder, "log"), "-o", $"-p {_port} -h 127.0.0.1 -k ''");

    /// <summary>Stops without a checkpoint, as a crash would.</summary>
    public Task CrashAsync() => RunAsync("pg_ctl", "stop", "-w", "-D", _folder, "-m", "immediate");

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        Directory.Delete(_folder, recursive: true);
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private static async Task RunAsync(string program, params string[] arguments) =>
        _ = (
            Environment.IsPrivilegedProcess
                ? await ChildProcess.RunAsync("runuser", ["-u", "postgres", "--", Path.Combine(Programs!, program), .. arguments])
                : await ChildProcess.RunAsync(Path.Combine(Programs!, program), arguments)
        ).Text;
}
