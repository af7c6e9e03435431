using Grid.Grains.Contracts;
using Grid.Grains.Storage;

namespace Grid.Grains.Planning;

/// <summary>The plans that a silo has used lately, each built once and off the grains' threads.</summary>
internal sealed class PlanCache(IResultStore store, SiloIdentity silo)
{
    private const int Capacity = 16;
    private readonly List<(string Key, Task<RunPlan> Plan)> _recent = [];

    /// <param name="definition">Spares reading it from the store, where it need not be yet.</param>
    public Task<RunPlan> GetAsync(string definitionKey, RunDefinition? definition = null)
    {
        lock (_recent)
        {
            var index = _recent.FindLastIndex(entry => entry.Key == definitionKey && !entry.Plan.IsFaulted);
            var plan = index >= 0 ? _recent[index].Plan : Task.Run(() => BuildAsync(definitionKey, definition));
            if (index >= 0 || _recent.Count == Capacity)
            {
                _recent.RemoveAt(Math.Max(index, 0));
            }

            _recent.Add((definitionKey, plan));
            return plan;
        }
    }

    private async Task<RunPlan> BuildAsync(string definitionKey, RunDefinition? definition)
    {
        definition ??= (await store.ReadAsync<RunDefinition>(definitionKey))[0];
        silo.RequireNumerics(definition.NumericsVersion, "The run");
        return new(definitionKey, definition);
    }
}
