namespace Grid.Silo.Hosting;

/// <summary>One silo of a cluster.</summary>
/// <param name="Membership">Redis, as <c>HOST:PORT</c> with StackExchange.Redis options or as a <c>redis://</c> URL.</param>
public sealed record SiloSettings(string Membership)
{
    public const int DefaultPort = 11111;
    public const int DefaultGatewayPort = 30000;

    /// <summary>The host name or address at which the silo listens, and by which other silos reach it.</summary>
    public string Address { get; init; } = "127.0.0.1";

    /// <summary>For other silos.</summary>
    public int Port { get; init; } = DefaultPort;

    /// <summary>For clients.</summary>
    public int GatewayPort { get; init; } = DefaultGatewayPort;

    /// <summary>For HTTP probes at /healthz and /readyz. Null for none.</summary>
    public int? HealthPort { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public string? Certificate { get; init; }

    public bool Insecure { get; init; }

    public bool TraceAllFits { get; init; }

    public int NumericsVersion { get; init; } = Numerics.NumericsVersion.Current;
}
