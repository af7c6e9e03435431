using Grid.Grains.Contracts;
using Grid.Grains.Storage;

namespace Grid.Grains.Running;

/// <summary>Runs as the store knows them, for a grain or a command that is not driving them.</summary>
public sealed class StoredRuns(IResultStore store)
{
    public async Task<RunRecord[]> ListAsync() => Array.ConvertAll(await store.ListRunsAsync(), RunOwner.Observe);

    /// <summary>Refused if there is no such run.</summary>
    public async Task<RunRecord> StatusAsync(string name)
    {
        if (await store.GetRunAsync(name) is { } run)
        {
            return RunOwner.Observe(run);
        }

        var names = string.Join(", ", (await store.ListRunsAsync()).Take(20).Select(other => other.Name));
        throw new RefusedException(
            $"There is no run named '{name}'. " + (names.Length == 0 ? "The store has no runs." : $"The store has: {names}.")
        );
    }

    /// <summary>Whoever drives the run learns of it when next storing its progress.</summary>
    public async Task<RunRecord> StopAsync(RunRecord run, RunState state)
    {
        var stopped = run with { State = state };
        return run.State == RunState.Running && await store.UpdateRunAsync(stopped) ? stopped : run;
    }

    /// <summary>Returns how many results were deleted with the run.</summary>
    public Task<int> RemoveAsync(RunRecord run) =>
        run.State == RunState.Running
            ? throw new RefusedException($"Run '{run.Name}' is still running. Cancel it first.")
            : store.RemoveRunAsync(run.Name);
}
