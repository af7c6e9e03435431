using BitFaster.Caching.Atomic;
using BitFaster.Caching.Lru;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;

namespace Grid.Grains.Planning;

/// <summary>The plans that a silo has used lately, each built once and off the grains' threads. A failure is not kept.</summary>
internal sealed class PlanCache(IResultStore store, SiloIdentity silo)
{
    private const int Capacity = 16;

    // ConcurrentLru keeps most of its room for the plans of finished runs, and would rebuild those of a few runs that take turns.
    private readonly AtomicFactoryAsyncCache<string, RunPlan> _recent = new(
        new ClassicLru<string, AsyncAtomicFactory<string, RunPlan>>(Capacity)
    );

    /// <param name="definition">Spares reading it from the store, where it need not be yet.</param>
    public Task<RunPlan> GetAsync(string definitionKey, RunDefinition? definition = null) =>
        _recent.GetOrAddAsync(definitionKey, key => Task.Run(() => BuildAsync(key, definition))).AsTask();

    private async Task<RunPlan> BuildAsync(string definitionKey, RunDefinition? definition)
    {
        definition ??= (await store.ReadAsync<RunDefinition>(definitionKey))[0];
        silo.RequireNumerics(definition.NumericsVersion, "The run");
        return new(definitionKey, definition);
    }
}
