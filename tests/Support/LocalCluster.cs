namespace Grid.Tests.Support;

/// <summary>A silo as a real process.</summary>
internal sealed record SiloProcess(ChildProcess Child, int Port, int GatewayPort, int HealthPort)
{
    public string Name => $"127.0.0.1:{Port}";
}

/// <summary>PostgreSQL, Redis and silos on loopback, with a workspace whose commands go to them.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    public const string RedisPassword = "redis-s3cret";

    private readonly int _redisPort = Ports.Free();
    private readonly List<SiloProcess> _started = [];
    private ChildProcess? _redis;

    private LocalCluster(PostgresServer postgres) => Postgres = postgres;

    public PostgresServer Postgres { get; }

    public Workspace Client { get; } = new();

    /// <summary>For silos that are started from now on.</summary>
    public Dictionary<string, string> SiloVariables { get; } = [];

    public string Membership => $"redis://:{RedisPassword}@127.0.0.1:{_redisPort}";

    public SiloProcess[] Silos => [.. _started.Where(silo => !silo.Child.Process.HasExited)];

    /// <summary>Of every silo, dead or alive.</summary>
    public string Logs => string.Concat(_started.Select(silo => silo.Child.Error));

    public static async Task<LocalCluster> StartAsync(int silos)
    {
        var cluster = new LocalCluster(await PostgresServer.StartAsync());
        await cluster.RestartRedisAsync();
        await cluster.GrowToAsync(silos);
        return cluster;
    }

    /// <summary>Redis comes back empty.</summary>
    public async Task RestartRedisAsync()
    {
        _redis?.Dispose();
        _redis = new(
            "redis-server",
            ["--port", $"{_redisPort}", "--bind", "127.0.0.1", "--save", "", "--requirepass", RedisPassword],
            folder: Client.Folder
        );
        await _redis.SaysAsync("Ready to accept");
    }

    /// <summary>Starts one-thread silos until this many are alive, and points the client at all of them.</summary>
    public async Task GrowToAsync(int count)
    {
        var fresh = Enumerable
            .Range(0, Math.Max(0, count - Silos.Length))
            .Select(_ =>
            {
                var (port, gateway, health) = (Ports.Free(), Ports.Free(), Ports.Free());
                string[] arguments =
                [
                    "silo",
                    "--store",
                    Postgres.Url,
                    "--membership",
                    Membership,
                    "--port",
                    $"{port}",
                    "--gateway-port",
                    $"{gateway}",
                    "--health-port",
                    $"{health}",
                    "--threads",
                    "1",
                ];
                return new SiloProcess(new(ChildProcess.GridProgram, arguments, SiloVariables, Client.Folder), port, gateway, health);
            })
            .ToArray();
        _started.AddRange(fresh);
        await Task.WhenAll(fresh.Select(silo => silo.Child.SaysAsync("is ready")));
        PointClientAt(Silos);
    }

    public void PointClientAt(IEnumerable<SiloProcess> silos) =>
        Client.Variables["GRID_CLUSTER"] = string.Join(',', silos.Select(silo => $"127.0.0.1:{silo.GatewayPort}"));

    public async ValueTask DisposeAsync()
    {
        _started.ForEach(silo => silo.Child.Dispose());
        _redis?.Dispose();
        await Postgres.DisposeAsync();
        Client.Dispose();
    }
}
