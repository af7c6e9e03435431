using System.Collections.Concurrent;
using Grid.Grains.Contracts;
using Grid.Grains.Queries;
using Grid.Grains.Running;
using Grid.Grains.Storage;
using Grid.Silo.Compute;

namespace Grid.Client.Queries;

/// <summary>Answers from a store with the code that the grains call, and starts no silo. It takes over the store.</summary>
internal sealed class StoreSession(IResultStore store, CancellationToken cancellation) : Session
{
    private readonly StoredRuns _runs = new(store);
    private readonly ComputePool _pool = new(Environment.ProcessorCount);
    private readonly ConcurrentDictionary<string, RunTables> _tables = [];

    public override Task<RunRecord[]> ListAsync() => _runs.ListAsync();

    public override Task<RunRecord> StatusAsync(string name) => _runs.StatusAsync(Checked(name));

    public override async Task<RunRecord> StopAsync(string name, RunState state) => await _runs.StopAsync(await StatusAsync(name), state);

    public override async Task<int> RemoveAsync(string name) => await _runs.RemoveAsync(await StatusAsync(name));

    public override Task<T> TablesAsync<T>(RunRecord run, Func<IRunTables, Task<T>> ask) =>
        ask(_tables.GetOrAdd(run.ManifestKey, key => new(key, store, _pool))).WaitAsync(cancellation);

    public override ValueTask DisposeAsync()
    {
        _pool.Dispose();
        return store.DisposeAsync();
    }
}
