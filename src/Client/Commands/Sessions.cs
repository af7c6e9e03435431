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
    /// <summary>
    /// For a command that computes no run, and so needs no silo of its own. A local store that is not there reads as empty.
    /// </summary>
    public static async Task<Session> OpenAsync(Invocation call) =>
        call.Cluster is { } gateways
            ? await ConnectAsync(call, gateways)
            : new StoreSession(await OpenStoreAsync(call.Store, create: false), call.Cancellation);

    /// <summary>A stored run, with all its models and horizons.</summary>
    public static async Task<RunQuery> QueryAsync(this Session session, string name)
    {
        var run = await session.StatusAsync(name);
        return new(session, run, await session.TablesAsync(run, tables => tables.DefinitionAsync()), [], []);
    }

    /// <param name="writes">False if a local store that is not there should not be made.</param>
    /// <param name="input">
    /// The command's reading of its files. A local silo starts meanwhile, but no store is touched unless it succeeds.
    /// </param>
    public static async Task<GridSession> OpenGridAsync(Invocation call, bool writes, int threads, Task input)
    {
        if (call.Cluster is { } gateways)
        {
            await input;
            return await ConnectAsync(call, gateways);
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

    public static async Task<GridSession> ConnectAsync(Invocation call, string gateways)
    {
        Task<GridConnection> Connect() => ClusterClient.ConnectAsync(gateways, call.Certificate, call.Insecure, call.Cancellation);
        var session = new GridSession(await Connect(), Connect, call.Cancellation);
        await session.AskAsync(async grains =>
        {
            await grains.GetGrain<ICatalogueGrain>(0).GreetAsync(Numerics.NumericsVersion.Current);
            return true;
        });
        return session;
    }
}
