using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Grains.Telemetry;

namespace Grid.Grains.Running;

/// <summary>Keeps a run's ready tasks in flight until all are stored. It lives on its grain's scheduler, so it needs no locks.</summary>
internal sealed class RunDriver(RunRecord run, TaskBoard board, RunServices services) : IDisposable
{
    /// <summary>
    /// The most tasks sent in one turn. Answers must get a turn too, or the first silo to answer would draw all the work.
    /// </summary>
    private const int Burst = 32;

    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);

    /// <summary>How often progress is stored and silos are counted.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly SiloSlots _slots = new();
    private readonly RunSpans _spans = new(run);
    private readonly Dictionary<string, SiloWork> _work = run.Silos.ToDictionary(work => work.Silo);
    private readonly Dictionary<PlannedTask, SiloSlots.Load> _madeBy = [];
    private RunRecord _run = run;

    /// <summary>Completes when the run has ended and its last record is stored, or when it has been abandoned.</summary>
    public Task Completion { get; private set; } = Task.CompletedTask;

    public RunRecord Record =>
        _run with
        {
            Progress = board.Progress,
            Silos = [.. _work.Values.OrderBy(work => work.Silo)],
            Updated = DateTime.UtcNow,
        };

    public void Start() => Completion = DriveAsync();

    /// <summary>Ends the run in a state. <see cref="RunState.Running"/> leaves it for another silo to resume.</summary>
    public void End(RunState state, string? message = null)
    {
        if (_ended.TrySetResult())
        {
            _run = _run with { State = state, Message = message };
            _stop.Cancel();
        }
    }

    public void Dispose() => _stop.Dispose();

    private async Task DriveAsync()
    {
        services.Logger.RunStarted(_spans.Run, _run.Name, services.Silo.Name);
        while (!_ended.Task.IsCompleted)
        {
            _slots.Refresh(services.ActiveSilos);
            Dispatch();
            if (await Task.WhenAny(_ended.Task, Task.Delay(Heartbeat)) != _ended.Task)
            {
                await SaveAsync();
            }
        }

        // A cluster's run that cannot write its end is resumed, finds nothing left to do, and ends again.
        await SaveAsync();
        services.Logger.RunEnded(_spans.Run, _run.Name, _run.State);
        _spans.End(Record);
    }

    private async Task SaveAsync()
    {
        try
        {
            if (await services.Store.UpdateRunAsync(Record) || _ended.Task.IsCompleted)
            {
                return;
            }

            // Another process has the name. If it only runs a study under it too, this one goes on: both store the same results.
            if (await services.Store.GetRunAsync(_run.Name) is null or { State: RunState.Cancelled })
            {
                End(RunState.Cancelled);
            }
        }
        catch (StoreException fault) when (fault.Transient)
        {
            _run = _run with { Message = _ended.Task.IsCompleted ? _run.Message : fault.Message };
        }
        catch (StoreException fault)
        {
            End(RunState.Failed, fault.Message);
        }
    }

    private void Dispatch()
    {
        if (board.IsDone)
        {
            End(RunState.Finished);
        }

        for (var sent = 0; sent < Burst && !_ended.Task.IsCompleted && board.HasReady && _slots.Emptiest() is { } load; sent++)
        {
            var task = board.Take();
            _ = SendAsync(task, HolderOfFit(task) ?? load);
        }
    }

    /// <summary>A forecast goes to the silo that made its fit, and still holds it.</summary>
    private SiloSlots.Load? HolderOfFit(PlannedTask task) =>
        task is PlannedForecast && _madeBy.TryGetValue(task.Needs[0], out var maker) && _slots.Has(maker) ? maker : null;

    private async Task SendAsync(PlannedTask task, SiloSlots.Load load)
    {
        load.Add(task);
        try
        {
            var order = new TaskOrder(_run.Name, _run.DefinitionKey, _spans.ParentFor(task.Subject));

            // A forecast is over before a cancellation could reach it.
            var cancellation = task is PlannedForecast ? CancellationToken.None : _stop.Token;
            var call = TaskRouter.OnAsync(load.Silo, () => GrainOf(task).RunAsync(order, cancellation));
            Accept(
                task,
                load,
                await call.ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding)
            );
        }
        catch (Exception fault) when (Faults.IsTransient(fault) && !_ended.Task.IsCompleted)
        {
            _run = _run with
            {
                Retries = _run.Retries + 1,
                Message = fault is StoreException ? fault.Message : $"silo {load.Silo.Endpoint} did not answer",
            };
            GridMetrics.Retries.Add(1);
            services.Logger.TaskRetried(_spans.Run, task.Subject, _run.Message);

            // The slots stay taken during the pause, so that a silo that fails quickly does not attract all the work.
            await Task.Delay(RetryPause);
            board.PutBack(task);
        }
        catch (Exception fault)
        {
            End(
                RunState.Failed,
                fault is StoreException or RefusedException ? fault.Message : $"{task.Subject}: {fault.GetType().Name}: {fault.Message}"
            );
        }

        load.Remove(task);
        Dispatch();
    }

    private void Accept(PlannedTask task, SiloSlots.Load load, TaskReceipt receipt)
    {
        load.Threads = receipt.Threads;
        if (task is PlannedFit)
        {
            _madeBy[task] = load;
        }

        _run = _run.Message is null || _ended.Task.IsCompleted ? _run : _run with { Message = null };
        var before = _work.GetValueOrDefault(receipt.Silo) ?? new(receipt.Silo, 0, 0);
        _work[receipt.Silo] = before with { Tasks = before.Tasks + 1, Seconds = before.Seconds + receipt.Seconds };
        if (board.Complete(task, receipt.Status))
        {
            _spans.EndSubject(task.Subject);
        }
    }

    private ITaskGrain GrainOf(PlannedTask task) =>
        task switch
        {
            PlannedFit => services.Grains.GetGrain<IFitGrain>(task.Key),
            PlannedForecast => services.Grains.GetGrain<IEstimationGrain>(task.Key),
            PlannedReplication => services.Grains.GetGrain<IReplicationGrain>(task.Key),
            _ => services.Grains.GetGrain<ICombinationGrain>(task.Key),
        };
}
