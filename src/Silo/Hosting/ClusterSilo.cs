using System.Net;
using Grid.Grains;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Silo.Membership;
using Grid.Silo.Monitoring;
using Grid.Silo.Network;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace Grid.Silo.Hosting;

/// <summary>A silo of a cluster, with its members listed in Redis and its results in a store that all silos share.</summary>
public sealed class ClusterSilo : IAsyncDisposable
{
    internal const string ClusterId = "yield-grid";

    /// <summary>How long a silo that is told to stop may take over the tasks in hand. The rest are sent elsewhere.</summary>
    private static readonly TimeSpan Drain = TimeSpan.FromSeconds(25);

    private readonly IHost _host;
    private readonly IResultStore _store;

    private ClusterSilo(IHost host, IResultStore store, string name, IPEndPoint gateway) =>
        (_host, _store, Name, Gateway) = (host, store, name, gateway);

    public string Name { get; }

    public IPEndPoint Gateway { get; }

    /// <summary>Returns once the silo has joined. The store is opened only when the settings are known to be sound.</summary>
    public static async Task<ClusterSilo> StartAsync(
        SiloSettings settings,
        Func<Task<IResultStore>> openStore,
        CancellationToken cancellation,
        Action<HostApplicationBuilder>? configure = null
    )
    {
        var address = (await Addresses.ResolveAsync(settings.Address, cancellation))[0];
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any) || settings.Port == settings.GatewayPort)
        {
            throw new RefusedException(
                "--address must be the one address by which other silos reach this one, and --port and --gateway-port must differ."
            );
        }

        var security = ClusterSecurity.For([address], settings.Certificate, settings.Insecure, serves: true);
        var redis = RedisMembership.Parse(settings.Membership);
        Array.ForEach([settings.Port, settings.GatewayPort, .. settings.HealthPort is { } health ? [health] : Array.Empty<int>()], port =>
            Addresses.RequireFree(address, port, "--address, --port, --gateway-port or --health-port")
        );
        await RedisMembership.RequireAsync(redis);

        var identity = new SiloIdentity(new IPEndPoint(address, settings.Port).ToString(), settings.Threads, Clustered: true)
        {
            NumericsVersion = settings.NumericsVersion,
            TraceAllFits = settings.TraceAllFits,
        };
        var store = await openStore();
        var builder = SiloHosts.Create(
            identity,
            () => store,
            silo =>
            {
                silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ClusterId)
                    .Configure<SiloOptions>(options => options.SiloName = SiloName(identity))
                    .ConfigureEndpoints(address, settings.Port, settings.GatewayPort)
                    .Configure<ClusterMembershipOptions>(FastFailureDetection)
                    .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(15))
                    .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3))
                    .UseRedisClustering(options => options.ConfigurationOptions = redis);
                if (security is not null)
                {
                    silo.UseTls(security.Configure);
                }
            }
        );
        builder.Services.AddSingleton<Expulsion>().AddSingleton<IFatalErrorHandler>(services => services.GetRequiredService<Expulsion>());
        builder
            .Services.Configure<HostOptions>(options => options.ShutdownTimeout = Drain)
            .AddHostedService<RunWatchdog>()
            .AddHostedService<MembershipWatchdog>();
        if (settings.HealthPort is { } port)
        {
            builder.Services.AddHostedService(services =>
                ActivatorUtilities.CreateInstance<HealthProbe>(services, new IPEndPoint(address, port))
            );
        }

        builder
            .Logging.AddSimpleConsole(options =>
                (options.SingleLine, options.UseUtcTimestamp, options.TimestampFormat) = (true, true, "yyyy-MM-dd HH:mm:ss ")
            )
            .AddConsole(options => options.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddFilter(
                (category, level) =>
                    level >= (category?.StartsWith("Grid", StringComparison.Ordinal) == true ? LogLevel.Information : LogLevel.Critical)
            );
        configure?.Invoke(builder);
        var host = builder.Build();
        await RequireSameNumericsAsync(host.Services.GetRequiredService<IMembershipTable>(), identity);
        await host.StartAsync(cancellation);
        return new(host, store, identity.Name, new(address, settings.GatewayPort));
    }

    /// <summary>
    /// Serves until told to stop, and then drains and leaves the cluster. Returns the cause if it had to end before that.
    /// </summary>
    public async Task<string?> ServeAsync(CancellationToken stop)
    {
        var expulsion = _host.Services.GetRequiredService<Expulsion>().Cause;
        await ((Task)expulsion.WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (expulsion.IsCompleted)
        {
            return $"silo {Name} is no longer a member, and must be started again. {await expulsion}";
        }

        await _host.StopAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return null;
    }

    public async ValueTask DisposeAsync()
    {
        (_host.Services.GetService<IComputePool>() as IDisposable)?.Dispose();
        await Exporters.FlushAsync(_host.Services);
        await _store.DisposeAsync();
    }

    /// <summary>
    /// A silo is declared dead after three missed probes, about ten seconds, where the defaults take a minute over a frozen one.
    /// After all silos have died at once, a new one may join as soon as their entries are fifteen seconds old.
    /// </summary>
    private static void FastFailureDetection(ClusterMembershipOptions options)
    {
        options.ProbeTimeout = TimeSpan.FromSeconds(2);
        options.MaxProbeTimeout = TimeSpan.FromSeconds(3);
        options.NumMissedProbesLimit = 3;
        options.ExtendProbeTimeoutDuringDegradation = false;
        options.TableRefreshTimeout = TimeSpan.FromSeconds(3);
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
        options.NumMissedTableIAmAliveLimit = 4;
        options.DefunctSiloExpiration = TimeSpan.FromHours(1);
    }

    /// <summary>The name in the membership table carries the numerics version, which lets a silo check it before it joins.</summary>
    private static string SiloName(SiloIdentity identity) => $"numerics-{identity.NumericsVersion}/{identity.Name}";

    private static async Task RequireSameNumericsAsync(IMembershipTable table, SiloIdentity identity)
    {
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true);
        var alive = (await table.ReadAllAsync())
            .Members.Select(member => member.Item1)
            .Where(entry => entry.Status == SiloStatus.Active && DateTime.UtcNow - entry.IAmAliveTime < TimeSpan.FromSeconds(15));
        if (
            alive.Select(entry => entry.SiloName.Split('/')).FirstOrDefault(name => name[0] != SiloName(identity).Split('/')[0]) is
            { } other
        )
        {
            throw new RefusedException(
                $"Silo {identity.Name} has numerics version {identity.NumericsVersion}, "
                    + $"but silo {other[^1]} of the cluster has version {other[0].Split('-')[^1]}. Stop all silos before you upgrade any."
            );
        }
    }

    /// <summary>Orleans would abort the process with a stack trace when the others declare this silo dead.</summary>
    private sealed class Expulsion : IFatalErrorHandler
    {
        private readonly TaskCompletionSource<string> _cause = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<string> Cause => _cause.Task;

        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            _cause.TrySetResult(
                exception is null
                    ? "The other silos could not reach it and declared it dead."
                    : $"It met a fatal {exception.GetType().Name}."
            );
    }
}
