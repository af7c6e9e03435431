using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace Grid.Silo.Hosting;

/// <summary>
/// The silo inside a command. Its messages never leave the process, so its address is only a name and nothing listens there.
/// </summary>
internal static class LoneSilo
{
    public static void Configure(ISiloBuilder silo) =>
        silo.UseLocalhostClustering(gatewayPort: 0, serviceId: "grid", clusterId: "local")
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromMinutes(30))
            .ConfigureServices(services =>
            {
                services.AddSingleton<PlacementStrategy, PreferLocalPlacement>();

                // Orleans has one keyed transport for silos and one for clients. The last that is registered under a key serves.
                foreach (var transport in services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToArray())
                {
                    services.AddKeyedSingleton<IConnectionListenerFactory, NoTransport>(transport.ServiceKey);
                }
            });

    private sealed class NoTransport : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
            new(new NoListener(endpoint));
    }

    private sealed class NoListener(EndPoint endpoint) : IConnectionListener
    {
        public EndPoint EndPoint => endpoint;

        /// <summary>Null says that no connection will ever come.</summary>
        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(result: null);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => ValueTask.CompletedTask;

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
