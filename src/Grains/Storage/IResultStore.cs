using Grid.Grains.Contracts;
using Grid.Numerics.Optimisation;

namespace Grid.Grains.Storage;

/// <summary>A payload under the key of its content.</summary>
/// <param name="Status">Kept beside the payload, so that a run can count its failures without reading its fits.</param>
public sealed record StoredResult(string Key, byte[] Payload, FitStatus Status = FitStatus.Converged)
{
    /// <summary>A value under the hash of its own bytes.</summary>
    public static StoredResult Of<T>(T value)
    {
        var payload = Storage.Payload.Pack(value);
        return new(Storage.Payload.Key(payload), payload);
    }
}

/// <summary>Results by content key, and the runs that use them. Every method throws <see cref="StoreException"/> on a fault.</summary>
public interface IResultStore : IAsyncDisposable
{
    /// <summary>Completes once the result is committed. The first payload stored under a key stays.</summary>
    Task PutAsync(StoredResult result);

    /// <summary>The payloads of those keys that are stored.</summary>
    Task<Dictionary<string, byte[]>> GetAsync(IReadOnlyCollection<string> keys);

    /// <summary>The status of each key, or null if it is not stored.</summary>
    Task<FitStatus?[]> FindAsync(string[] keys);

    /// <summary>Adds or replaces a run, and claims keys for it so that removing another run leaves their results alone.</summary>
    Task SaveRunAsync(RunRecord run, IReadOnlyCollection<string> claims);

    /// <summary>Claims more keys for a run. False, with nothing written, if there is no such run.</summary>
    Task<bool> ClaimAsync(string name, IReadOnlyCollection<string> keys);

    /// <summary>
    /// Writes a run's progress. False, with nothing written, if that attempt is no longer the one running under the name.
    /// </summary>
    Task<bool> UpdateRunAsync(RunRecord run);

    /// <summary>Moves a run and its claims from its former name to the one that it now has.</summary>
    Task RenameRunAsync(string formerName, RunRecord run);

    Task<RunRecord?> GetRunAsync(string name);

    /// <summary>By name; all of them, or those in one state.</summary>
    Task<RunRecord[]> ListRunsAsync(RunState? state = null);

    /// <summary>Deletes a run and the results that no other run claims, and returns how many those were.</summary>
    Task<int> RemoveRunAsync(string name);
}

public static class ResultStoreExtensions
{
    /// <summary>Reads results that must be there, in the order of their keys.</summary>
    public static async Task<T[]> ReadAsync<T>(this IResultStore store, params string[] keys) =>
        Array.ConvertAll(await store.RequireAsync(keys), Payload.Unpack<T>);

    /// <summary>The payloads of results that must be there, in the order of their keys.</summary>
    public static async Task<byte[][]> RequireAsync(this IResultStore store, string[] keys)
    {
        var found = keys.Length == 0 ? [] : await store.GetAsync(keys);
        return Array.ConvertAll(keys, key =>
            found.GetValueOrDefault(key)
            ?? throw new StoreException($"The store lacks result {key}. Run the study again to restore it.", transient: false)
        );
    }
}
