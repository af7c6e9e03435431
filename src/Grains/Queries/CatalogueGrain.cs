using Grid.Grains.Contracts;
using Grid.Grains.Running;
using Grid.Grains.Tasks;
using Orleans.Concurrency;

namespace Grid.Grains.Queries;

[StatelessWorker]
internal sealed class CatalogueGrain(RunServices services) : Grain, ICatalogueGrain
{
    public async Task<RunListing> ListAsync() => new(await new StoredRuns(services.Store).ListAsync());

    public async Task<SiloListing> SilosAsync() => new(await Task.WhenAll(services.ActiveSilos.Order().Select(GrainFactory.ReportAsync)));

    public Task GreetAsync(int numericsVersion)
    {
        services.Silo.RequireNumerics(numericsVersion, "This client");
        return Task.CompletedTask;
    }
}
