using Grid.Client.Queries;
using Grid.Grains;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Silo.Hosting;
using Grid.Silo.Stores;

namespace Grid.Client.Commands;

/// <summary>Opens the store or the cluster that a command line names.</summary>
internal static class Sessions
{
    /// <param name="writes">False if a local store that is not there should not be made.</param>
    /// <param name="input">The command's reading of its files. A local silo starts meanwhile, but no store is touched unless it succeeds.</param>
    public static async Task<GridSession> OpenAsync(Invocation call, bool writes = false, int threads = 1, Task? input = null)
    {
        input ??= Task.CompletedTask;
        if (call.Cluster is { } gateways)
        {
            await input;
            Task<GridConnection> Connect() => ClusterClient.ConnectAsync(gateways, call.Certificate, call.Insecure, call.Cancellation);
            var session = new GridSession(await Connect(), Connect, call.Cancellation);
            await session.AskAsync(async grains =>
            {
                await grains.GetGrain<ICatalogueGrain>(0).GreetAsync(Numerics.NumericsVersion.Current);
                return true;
            });
            return session;
        }

        var identity = new SiloIdentity("local", threads, Clustered: false) { TraceAllFits = call.TracesAllFits };
        return new(await GridConnection.StartLocalAsync(StoreAsync, identity), null, call.Cancellation);

        async Task<IResultStore> StoreAsync()
        {
            await input;
            return await OpenStoreAsync(call.Store, writes);
        }
    }

    /// <summary>A store that cannot be opened at all is a mistake in the command, not a failure of a run.</summary>
    public static async Task<IResultStore> OpenStoreAsync(string location, bool create)
    {
        try
        {
            return await ResultStores.OpenAsync(location, create);
        }
        catch (StoreException fault) when (!fault.Transient)
        {
            throw new RefusedException(fault.Message);
        }
    }
}
