using Grid.Grains.Contracts;
using Grid.Grains.Running;
using Grid.Grains.Storage;
using Grid.Silo.Hosting;

namespace Grid.Client.Queries;

/// <summary>A command's calls to the grains, local or on a cluster. A call that meets a passing fault is made again.</summary>
internal sealed class GridSession(GridConnection connection, Func<Task<GridConnection>>? reconnect, CancellationToken cancellation)
    : IAsyncDisposable
{
    /// <summary>How long a cluster may stay away before a command gives up. Its runs go on all the same.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private GridConnection _connection = connection;

    public bool IsLocal => _connection.IsLocal;

    public Task<T> RunAsync<T>(string name, Func<IRunGrain, Task<T>> ask) =>
        Words.NameFault(name) is { } fault
            ? throw new RefusedException($"That cannot be a run's name: {fault}.")
            : AskAsync(grains => ask(grains.GetGrain<IRunGrain>(name)));

    public Task<T> TablesAsync<T>(RunRecord run, Func<ITableGrain, Task<T>> ask) =>
        AskAsync(grains => ask(grains.GetGrain<ITableGrain>(run.ManifestKey)));

    public async Task<T> AskAsync<T>(Func<IGrainFactory, Task<T>> ask)
    {
        var deadline = DateTime.UtcNow + Patience;
        while (true)
        {
            var used = _connection;
            try
            {
                var answer = ask(used.Grains);

                // Stopping a local run is itself a call, made after the cancellation.
                return await (IsLocal && cancellation.IsCancellationRequested ? answer : answer.WaitAsync(cancellation));
            }
            catch (Exception fault) when (!IsLocal && !cancellation.IsCancellationRequested && Faults.IsTransient(fault))
            {
                if (DateTime.UtcNow > deadline)
                {
                    throw new TimeoutException(
                        $"The cluster has not answered for {Patience.TotalMinutes} minutes{(fault is StoreException ? $" ({fault.Message})" : "")}. Its runs resume when it is back."
                    );
                }

                await (
                    fault is TimeoutException && used == _connection
                        ? ReconnectAsync()
                        : Task.Delay(TimeSpan.FromMilliseconds(500), cancellation)
                );
            }
        }
    }

    public ValueTask DisposeAsync() => _connection.DisposeAsync();

    /// <summary>A gateway that is frozen or cut off leaves its connection open, and Orleans would go on using it.</summary>
    private async Task ReconnectAsync()
    {
        try
        {
            await Interlocked.Exchange(ref _connection, await reconnect!()).DisposeAsync();
        }
        catch (IOException)
        {
            // No gateway answers yet. The next call that times out tries again.
        }
    }
}
