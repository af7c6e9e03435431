using Grid.Grains.Tasks;
using Grid.Numerics.Filters.Fast;

namespace Grid.Silo.Compute;

/// <summary>A piece of work on its way through the pool.</summary>
internal abstract class ComputeJob
{
    /// <summary>The thread time charged to it so far.</summary>
    public double Seconds { get; set; }

    /// <summary>Whether its desk takes no further job while it lasts.</summary>
    public bool Alone { get; init; }

    public abstract void Start(LaneScheduler scheduler);

    /// <summary>Answers the caller if the work has ended or been cancelled, and says whether it has.</summary>
    public abstract bool TryFinish();

    public abstract void Fail(Exception fault);
}

internal sealed class ComputeJob<T>(Func<LaneScheduler, Task<T>> work, CancellationToken cancellation) : ComputeJob
{
    private readonly TaskCompletionSource<Timed<T>> _answer = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<T>? _running;

    public Task<Timed<T>> Answer => _answer.Task;

    public override void Start(LaneScheduler scheduler) =>
        _running = cancellation.IsCancellationRequested ? null : scheduler.Start(async lanes => await work(lanes));

    public override bool TryFinish()
    {
        if (_running is { IsCompletedSuccessfully: true })
        {
            _answer.TrySetResult(new(_running.Result, Seconds));
        }
        else if (_running is { IsFaulted: true })
        {
            Fail(_running.Exception.InnerException!);
        }
        else if (cancellation.IsCancellationRequested)
        {
            _answer.TrySetCanceled(cancellation);
        }

        return Answer.IsCompleted;
    }

    public override void Fail(Exception fault) => _answer.TrySetException(fault);
}
