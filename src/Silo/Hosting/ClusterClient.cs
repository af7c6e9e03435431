using Grid.Grains.Contracts;
using Grid.Silo.Network;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Grid.Silo.Hosting;

/// <summary>Connects to a cluster through its gateways alone: a client never sees the store or the membership.</summary>
public static class ClusterClient
{
    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(15);

    /// <param name="gateways"><c>HOST:PORT</c> between commas. Any one that answers is enough.</param>
    public static async Task<GridConnection> ConnectAsync(
        string gateways,
        string? certificate,
        bool insecure,
        CancellationToken cancellation
    )
    {
        var endpoints = await Gateways.FindAsync(
            gateways,
            SiloSettings.DefaultGatewayPort,
            host => Addresses.ResolveAsync(host, cancellation)
        );
        var security = ClusterSecurity.For(endpoints.Select(endpoint => endpoint.Address), certificate, insecure, serves: false);
        var builder = SiloHosts.Bare("grid", $"{Environment.MachineName}-{Environment.ProcessId}");
        PayloadCodecs.AddTo(builder.Services);
        builder.UseOrleansClient(client =>
        {
            client
                .UseStaticClustering(endpoints)
                .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ClusterSilo.ClusterId)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3))
                // A client's call hangs when its grain's silo dies, so it is given up soon and made again.
                .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(10))
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            if (security is not null)
            {
                client.UseTls(security.Configure);
            }
        });
        var host = builder.Build();
        try
        {
            await host.StartAsync(cancellation).WaitAsync(ConnectTime, cancellation);
            return new(host, null);
        }
        catch (Exception fault) when (fault is OrleansException or TimeoutException)
        {
            _ = Task.Run(host.Dispose, CancellationToken.None);
            throw new IOException(
                $"No silo at {gateways} accepted the connection. Check that one is running and that the port is its gateway port"
                    + (
                        security is null
                            ? "; a cluster with TLS also needs --certificate."
                            : ", and that the certificate is from that cluster's authority."
                    )
            );
        }
    }
}
