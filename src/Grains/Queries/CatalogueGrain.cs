using Grid.Grains.Contracts;
using Grid.Grains.Running;
using Grid.Grains.Storage;
using Orleans.Concurrency;

namespace Grid.Grains.Queries;

[StatelessWorker]
internal sealed class CatalogueGrain(IResultStore store, SiloIdentity silo) : Grain, ICatalogueGrain
{
    public async Task<RunListing> ListAsync() => new(await new StoredRuns(store).ListAsync());

    public Task GreetAsync(int numericsVersion)
    {
        silo.RequireNumerics(numericsVersion, "This client");
        return Task.CompletedTask;
    }
}
