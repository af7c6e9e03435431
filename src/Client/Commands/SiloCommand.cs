using System.CommandLine;
using Grid.Grains.Contracts;
using Grid.Silo.Hosting;
using Grid.Silo.Stores;

namespace Grid.Client.Commands;

internal sealed class SiloCommand : GridCommand
{
    private const int HighestPort = 65535;

    private readonly Option<string?> _membership;
    private readonly Option<string?> _address;
    private readonly Option<int?> _port;
    private readonly Option<int?> _gatewayPort;
    private readonly Option<int?> _healthPort;
    private readonly Option<int?> _threads;

    public SiloCommand()
        : base(
            "silo",
            "Serve as one silo of a cluster, until Ctrl-C or SIGTERM.",
            "silo --store postgres://grid@localhost/grid --membership localhost:6379"
        )
    {
        _membership = Add(
            OptionKinds.Text("--membership", "REDIS", "The Redis that lists the silos: HOST:PORT or a redis:// URL. [GRID_MEMBERSHIP]")
        );
        _address = Add(
            OptionKinds.Text("--address", "HOST", "Where to listen, and how other silos reach this one. [GRID_ADDRESS; default 127.0.0.1]")
        );
        _port = Add(OptionKinds.Integer("--port", 1, HighestPort, $"For other silos. [GRID_PORT; default {SiloSettings.DefaultPort}]"));
        _gatewayPort = Add(
            OptionKinds.Integer(
                "--gateway-port",
                1,
                HighestPort,
                $"For clients. [GRID_GATEWAY_PORT; default {SiloSettings.DefaultGatewayPort}]"
            )
        );
        _healthPort = Add(
            OptionKinds.Integer("--health-port", 1, HighestPort, "Answer HTTP probes at /healthz and /readyz here. [GRID_HEALTH_PORT]")
        );
        _threads = Add(OptionKinds.Integer("--threads", 1, Limits.Threads, "Compute threads. [GRID_THREADS; default: one per processor]"));
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        if (call.Setting(_membership) is not { } membership || !ResultStores.IsPostgres(call.Store))
        {
            throw new RefusedException(
                "A silo needs --store with the postgres:// URL that all silos share, and --membership with their Redis."
            );
        }

        var defaults = new SiloSettings(membership);
        var settings = defaults with
        {
            Address = call.Setting(_address) ?? defaults.Address,
            Port = call.Setting(_port, 1, HighestPort) ?? defaults.Port,
            GatewayPort = call.Setting(_gatewayPort, 1, HighestPort) ?? defaults.GatewayPort,
            HealthPort = call.Setting(_healthPort, 1, HighestPort),
            Threads = call.Setting(_threads, 1, Limits.Threads) ?? defaults.Threads,
            Certificate = call.Certificate,
            Insecure = call.Insecure,
            TraceAllFits = call.TracesAllFits,
        };
        await using var silo = await ClusterSilo.StartAsync(
            settings,
            () => Sessions.OpenStoreAsync(call.Store, create: true),
            call.Cancellation
        );
        call.Terminal.Note(
            $"Silo {silo.Name} is ready with {Words.Count(settings.Threads, "thread")}. Clients reach it with --cluster {silo.Gateway}"
        );
        await using var notice = call.Cancellation.Register(() => call.Terminal.Note($"Silo {silo.Name} is draining."));
        if (await silo.ServeAsync(call.Cancellation) is { } fault)
        {
            call.Terminal.Fault(fault);
            return ExitCode.Failed;
        }

        call.Terminal.Note($"Silo {silo.Name} has drained and left the cluster.");
        return ExitCode.Done;
    }
}
