using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Grains.Telemetry;

namespace Grid.Grains.Running;

/// <summary>Keeps a run's ready tasks in flight until all are stored. It lives on its grain's scheduler, so it needs no locks.</summary>
internal sealed class RunDriver(RunRecord run, TaskBoard board, RunServices services) : IDisposable
{
    /// <summary>
    /// The most batches sent in one turn. Answers must get a turn too, or the first silo to answer would draw all the work.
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
        using var duty = services.Duties.Begin(Duty.Coordinates, _run.Name);
        services.Logger.RunStarted(_spans.Run, _run.Name, services.Silo.Name);
        while (!_ended.Task.IsCompleted)
        {
            _slots.Refresh(services.ActiveSilos);
            foreach (var load in _slots.Loads.Where(load => !load.WasAsked && !board.IsDone))
            {
                CountThreadsAsync(load).Ignore();
            }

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
            _ = SendAsync(board.Take(), load);
        }
    }

    /// <summary>A silo that does not answer is asked again at the next heartbeat.</summary>
    private async Task CountThreadsAsync(SiloSlots.Load load)
    {
        load.WasAsked = true;
        try
        {
            load.Threads = (await services.Grains.ReportAsync(load.Silo)).Threads;
        }
        catch (Exception fault) when (Faults.IsTransient(fault))
        {
            load.WasAsked = false;
        }
    }

    private async Task SendAsync(Batch batch, SiloSlots.Load load)
    {
        load.Add(batch);
        var grain = services.Grains.GetGrain<IBatchGrain>(Guid.NewGuid());
        try
        {
            using var cancelling = _stop.Token.Register(() => TaskRouter.OnAsync(load.Silo, grain.CancelAsync).Ignore());
            var onBehalf = new TaskOrder(_run.Name, _run.DefinitionKey, _spans.ParentFor(batch.Subject));
            var order = new BatchOrder(onBehalf, [.. batch.Tasks.Select(task => task.Key)]);
            BatchReceipt? receipt = null;
            while (receipt is null)
            {
                _stop.Token.ThrowIfCancellationRequested();
                receipt = await TaskRouter
                    .OnAsync(load.Silo, () => grain.RunAsync(order))
                    .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding);
            }

            Accept(batch, receipt);
        }
        catch (Exception fault) when (Faults.IsTransient(fault) && !_ended.Task.IsCompleted)
        {
            _run = _run with
            {
                Retries = _run.Retries + batch.Leading.Length,
                Message = fault is StoreException ? fault.Message : $"silo {load.Silo.Endpoint} did not answer",
            };
            GridMetrics.Retries.Add(batch.Leading.Length);
            services.Logger.TaskRetried(_spans.Run, batch.Subject, _run.Message);

            // The slots stay taken during the pause, so that a silo that fails quickly does not attract all the work.
            await Task.Delay(RetryPause);
            board.PutBack(batch);
        }
        catch (Exception fault)
        {
            End(
                RunState.Failed,
                fault is StoreException or RefusedException ? fault.Message : $"{batch.Subject}: {fault.GetType().Name}: {fault.Message}"
            );
        }

        load.Remove(batch);
        Dispatch();
    }

    private void Accept(Batch batch, BatchReceipt receipt)
    {
        _run = _run.Message is null || _ended.Task.IsCompleted ? _run : _run with { Message = null };
        var before = _work.GetValueOrDefault(receipt.Silo) ?? new(receipt.Silo, 0, 0);
        _work[receipt.Silo] = before with { Tasks = before.Tasks + receipt.Statuses.Length, Seconds = before.Seconds + receipt.Seconds };
        foreach (var (task, status) in batch.Tasks.Zip(receipt.Statuses))
        {
            if (board.Complete(task, status))
            {
                _spans.EndSubject(task.Subject);
            }
        }
    }
}
