using Grid.Grains.Contracts;
using Grid.Grains.Running;
using Grid.Grains.Storage;
using Grid.Silo.Hosting;

namespace Grid.Client.Queries;

/// <summary>A command's calls to the grains, local or on a cluster. A call that meets a passing fault is made again.</summary>
internal sealed class GridSession(GridConnection connection, Func<Task<GridConnection>>? reconnect, CancellationToken cancellation)
    : Session
{
    /// <summary>How long a cluster may stay away before a command gives up. Its runs go on all the same.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    /// <summary>Beyond Orleans' own time-out, which may never come once another call has replaced the connection.</summary>
    private static readonly TimeSpan LongestCall = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan Greeting = TimeSpan.FromSeconds(3);

    private GridConnection _connection = connection;

    public bool IsLocal => _connection.IsLocal;

    public override async Task<RunRecord[]> ListAsync() => (await AskAsync(grains => grains.GetGrain<ICatalogueGrain>(0).ListAsync())).Runs;

    public override Task<RunRecord> StatusAsync(string name) => RunAsync(name, grain => grain.StatusAsync());

    public override Task<RunRecord> StopAsync(string name, RunState state) => RunAsync(name, grain => grain.StopAsync(state));

    /// <summary>The one call that is made after the command's cancellation.</summary>
    public Task<RunRecord> InterruptAsync(RunRecord run) =>
        _connection.Grains.GetGrain<IRunGrain>(run.Name).StopAsync(RunState.Interrupted).WaitAsync(LongestCall, CancellationToken.None);

    public override Task<int> RemoveAsync(string name)
    {
        var attempt = Guid.NewGuid().ToString("N");
        return RunAsync(name, grain => grain.RemoveAsync(attempt));
    }

    public override Task<T> TablesAsync<T>(RunRecord run, Func<IRunTables, Task<T>> ask) =>
        AskAsync(grains => ask(grains.GetGrain<ITableGrain>(run.ManifestKey)));

    public Task<T> RunAsync<T>(string name, Func<IRunGrain, Task<T>> ask) =>
        AskAsync(grains => ask(grains.GetGrain<IRunGrain>(Checked(name))));

    public async Task<T> AskAsync<T>(Func<IGrainFactory, Task<T>> ask)
    {
        var deadline = DateTime.UtcNow + Patience;
        while (true)
        {
            var used = _connection;
            try
            {
                return await ask(used.Grains).WaitAsync(IsLocal ? Timeout.InfiniteTimeSpan : LongestCall, cancellation);
            }
            catch (TimeoutException) when (!cancellation.IsCancellationRequested && IsLocal)
            {
                // The work is long, and the next call joins it.
            }
            catch (Exception fault) when (!IsLocal && !cancellation.IsCancellationRequested && Faults.IsTransient(fault))
            {
                // It still connects anew, since this call may go through another gateway than the one that answers.
                deadline = fault is TimeoutException && await AnswersAsync(used) ? DateTime.UtcNow + Patience : deadline;
                if (DateTime.UtcNow > deadline)
                {
                    throw new TimeoutException(
                        $"The cluster has not answered for {Patience.TotalMinutes} minutes"
                            + $"{(fault is StoreException ? $" ({fault.Message})" : "")}. Its runs resume when it is back."
                    );
                }

                await Task.Delay(Pause, cancellation);
                if (fault is not StoreException && used == _connection)
                {
                    await ReconnectAsync();
                }
            }
        }
    }

    public override ValueTask DisposeAsync() => _connection.DisposeAsync();

    /// <summary>Whether all silos do, so that a call has timed out on long work, or on a silo that has since left.</summary>
    private async Task<bool> AnswersAsync(GridConnection used)
    {
        Task greeting = used.Grains.GetGrain<ICatalogueGrain>(0).SilosAsync().WaitAsync(Greeting, cancellation);
        await greeting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return greeting.IsCompletedSuccessfully;
    }

    /// <summary>
    /// Looks the gateways' names up again, since they may have moved. And one that is frozen or cut off leaves its connection open,
    /// which Orleans would go on using.
    /// </summary>
    private async Task ReconnectAsync()
    {
        try
        {
            await Interlocked.Exchange(ref _connection, await reconnect!()).DisposeAsync();
        }
        catch (Exception fault) when (fault is IOException or RefusedException)
        {
            // No gateway is found or answers yet. The next call that fails tries again.
        }
    }
}
