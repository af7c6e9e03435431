using System.Net;
using System.Net.Sockets;
using Grid.Client.Queries;
using Grid.Grains.Contracts;
using Grid.Silo.Hosting;
using Grid.Silo.Network;

namespace Grid.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed class GatewayTests(SharedCluster shared) : IClassFixture<SharedCluster>
{
    [Fact]
    public async Task A_name_that_is_not_found_spoils_no_other()
    {
        static Task<IPAddress[]> Resolve(string host) =>
            host == "here" ? Task.FromResult(new[] { IPAddress.Loopback }) : Task.FromException<IPAddress[]>(new RefusedException(host));
        Assert.Equal([new(IPAddress.Loopback, 7)], await Gateways.FindAsync("gone:1, here", 7, Resolve));
        Assert.Equal("gone", (await Assert.ThrowsAsync<RefusedException>(() => Gateways.FindAsync("gone,lost", 7, Resolve))).Message);
    }

    /// <summary>Each address forwards the gateway's port under its own number, as compose.yaml publishes it.</summary>
    [Fact]
    public async Task A_client_follows_its_gateway_to_a_new_address_after_a_gap()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs several loopback addresses.");
        var gateway = (await shared.WithSilosAsync(1)).Silos[0].GatewayPort;
        using CancellationTokenSource first = new(),
            second = new();
        var (address, lookUps) = ((string?)Forward("127.0.0.2", gateway, first.Token), 0);
        Task<GridConnection> ConnectAsync()
        {
            lookUps++;
            return ClusterClient.ConnectAsync(address ?? throw new RefusedException("No such host."), null, insecure: false, default);
        }

        await using var session = new GridSession(await ConnectAsync(), ConnectAsync, default);
        Assert.Empty(await session.ListAsync());
        address = null;
        await first.CancelAsync();
        var asking = Task.Delay(500).ContinueWith(_ => session.ListAsync(), TaskScheduler.Default).Unwrap();
        await ChildProcess.UntilAsync(() => Task.FromResult(lookUps > 2 || asking.IsCompleted), "look-ups during the gap", seconds: 60);
        address = Forward("127.0.0.3", gateway, second.Token);
        Assert.Empty(await asking);
        await second.CancelAsync();
    }

    private static string Forward(string address, int port, CancellationToken stop)
    {
        var listener = new TcpListener(IPAddress.Parse(address), port);
        listener.Start();
        stop.Register(listener.Dispose);
        _ = Task.Run(AcceptAsync, stop);
        return listener.LocalEndpoint.ToString()!;

        async Task AcceptAsync()
        {
            using var caller = await listener.AcceptTcpClientAsync(stop);
            _ = AcceptAsync();
            using var silo = new TcpClient("127.0.0.1", port);
            var (near, far) = (caller.GetStream(), silo.GetStream());
            await Task.WhenAny(near.CopyToAsync(far, stop), far.CopyToAsync(near, stop));
        }
    }
}
