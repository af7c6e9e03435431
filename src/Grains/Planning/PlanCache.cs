using BitFaster.Caching;
using BitFaster.Caching.Lru;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;

namespace Grid.Grains.Planning;

/// <summary>The plans that a silo has used lately, each built once and off the grains' threads. A failure is not kept.</summary>
internal sealed class PlanCache : IDisposable
{
    /// <summary>Far more than the runs that a cluster has going, since a plan that is in use must not be built over and over.</summary>
    private const int Capacity = 10_000;

    /// <summary>A sweep's plan takes hundreds of megabytes, so none is kept for long without a task.</summary>
    private static readonly TimeSpan Life = TimeSpan.FromMinutes(1);

    private readonly IAsyncCache<string, RunPlan> _recent = new ConcurrentLruBuilder<string, RunPlan>()
        .WithCapacity(Capacity)
        .WithExpireAfterAccess(Life)
        .WithAtomicGetOrAdd()
        .AsAsyncCache()
        .Build();

    private readonly IResultStore _store;
    private readonly SiloIdentity _silo;
    private readonly Timer _trimmer;

    public PlanCache(IResultStore store, SiloIdentity silo)
    {
        (_store, _silo) = (store, silo);
        _trimmer = new(_ => _recent.Policy.ExpireAfterAccess.Value!.TrimExpired(), null, Life, Life);
    }

    /// <param name="definition">Spares reading it from the store, where it need not be yet.</param>
    public ValueTask<RunPlan> GetAsync(string definitionKey, RunDefinition? definition = null) =>
        _recent.GetOrAddAsync(definitionKey, key => Task.Run(() => BuildAsync(key, definition)));

    public void Dispose() => _trimmer.Dispose();

    private async Task<RunPlan> BuildAsync(string definitionKey, RunDefinition? definition)
    {
        definition ??= (await _store.ReadAsync<RunDefinition>(definitionKey))[0];
        _silo.RequireNumerics(definition.NumericsVersion, "The run");
        return new(definitionKey, definition);
    }
}
