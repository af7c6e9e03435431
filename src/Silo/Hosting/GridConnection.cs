using Grid.Grains;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Silo.Monitoring;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Grid.Silo.Hosting;

/// <summary>A command's way to the grains: a silo of its own, or a client of a cluster.</summary>
public sealed class GridConnection : IAsyncDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(200);

    private readonly IHost _host;
    private readonly IResultStore? _store;

    internal GridConnection(IHost host, IResultStore? store) => (_host, _store) = (host, store);

    public IGrainFactory Grains => _host.Services.GetRequiredService<IGrainFactory>();

    public bool IsLocal => _store is not null;

    /// <summary>Starts a silo in this process. It opens no port.</summary>
    /// <param name="openStore">
    /// Runs while the silo starts, which keeps one processor busy for a second. The silo takes over the store.
    /// </param>
    public static async Task<GridConnection> StartLocalAsync(Func<Task<IResultStore>> openStore, SiloIdentity identity)
    {
        // Nothing asks for the store before the first grain call.
        IResultStore? store = null;
        var starting = Task.Run(async () =>
        {
            var host = SiloHosts.Create(identity, () => store!, LoneSilo.Configure).Build();
            await host.StartAsync();
            return host;
        });
        try
        {
            store = await openStore();
        }
        catch
        {
            // An error message should not wait for the silo.
            _ = Task.Run(async () => await StopAsync(await starting, gracefully: false));
            throw;
        }

        return new(await starting, store);
    }

    /// <summary>
    /// Grains keep nothing that is not in the store, so there is no need to wait while thousands of them deactivate:
    /// the work is dropped and the store is closed. A local host is stopped a moment later, unless the process has ended by then.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        (_host.Services.GetService<IComputePool>() as IDisposable)?.Dispose();
        await Exporters.FlushAsync(_host.Services);
        await (_store?.DisposeAsync() ?? ValueTask.CompletedTask);
        if (IsLocal)
        {
            _ = Task.Delay(Moment).ContinueWith(_ => StopAsync(_host, gracefully: false), TaskScheduler.Default);
        }
        else
        {
            await Task.WhenAny(Task.Delay(Moment), Task.Run(() => StopAsync(_host, gracefully: true)));
        }
    }

    private static async Task StopAsync(IHost host, bool gracefully)
    {
        await host.StopAsync(new CancellationToken(canceled: !gracefully)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }
}
