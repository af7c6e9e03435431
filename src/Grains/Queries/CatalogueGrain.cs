using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Orleans.Concurrency;

namespace Grid.Grains.Queries;

[StatelessWorker]
internal sealed class CatalogueGrain(IResultStore store, SiloIdentity silo) : Grain, ICatalogueGrain
{
    public async Task<RunListing> ListAsync() => new([.. (await store.ListRunsAsync()).Select(RunOwner.Observe)]);

    public Task GreetAsync(int numericsVersion)
    {
        silo.RequireNumerics(numericsVersion, "This client");
        return Task.CompletedTask;
    }
}
