using Grid.Grains.Contracts;

namespace Grid.Client.Queries;

/// <summary>A command's way to runs and their results: through grains, or straight to a store.</summary>
internal abstract class Session : IAsyncDisposable
{
    public abstract Task<RunRecord[]> ListAsync();

    /// <summary>Refused if there is no such run.</summary>
    public abstract Task<RunRecord> StatusAsync(string name);

    public abstract Task<RunRecord> StopAsync(string name, RunState state);

    /// <summary>Returns how many results were deleted with the run.</summary>
    public abstract Task<int> RemoveAsync(string name);

    public abstract Task<T> TablesAsync<T>(RunRecord run, Func<IRunTables, Task<T>> ask);

    public abstract ValueTask DisposeAsync();

    /// <summary>The latest record of a run, under its new name if another run has taken the old one.</summary>
    public async Task<RunRecord> LatestAsync(RunRecord run)
    {
        var current = await StatusAsync(run.Name);
        if (current.ManifestKey == run.ManifestKey)
        {
            return current;
        }

        return (await ListAsync()).FirstOrDefault(other => other.FormerName == run.Name && other.Attempt == run.Attempt)
            ?? throw new RefusedException(
                $"Run '{run.Name}' was ended by another run that was submitted under its name. "
                    + "Its stored results are kept; choose a name of your own with --name."
            );
    }

    protected static string Checked(string name) =>
        Words.NameFault(name) is { } fault ? throw new RefusedException($"That cannot be a run's name: {fault}.") : name;
}
