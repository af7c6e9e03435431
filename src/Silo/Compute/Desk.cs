using System.Diagnostics;
using Grid.Numerics.Filters.Fast;

namespace Grid.Silo.Compute;

/// <summary>The jobs of one run that one thread has in hand. They share the lanes of one scheduler.</summary>
internal sealed class Desk(Func<ComputeJob?> takeJob)
{
    private readonly LaneScheduler _scheduler = new();
    private readonly List<ComputeJob> _jobs = [];

    /// <summary>When it last had work.</summary>
    public long LastUsed { get; private set; } = Stopwatch.GetTimestamp();

    /// <summary>Takes one more job if the lanes have room, and otherwise runs one pass. Returns whether there was anything to do.</summary>
    public bool Work()
    {
        var began = Stopwatch.GetTimestamp();
        if (!_scheduler.IsFull && _jobs.Count < 3 * LaneScheduler.Lanes && _jobs is not [.., { Alone: true }] && takeJob() is { } job)
        {
            _jobs.Add(job);
            job.Start(_scheduler);
            job.Seconds += Stopwatch.GetElapsedTime(began).TotalSeconds;
        }
        else if (_jobs.Count == 0)
        {
            return false;
        }
        else
        {
            _scheduler.Step();
            var share = Stopwatch.GetElapsedTime(began).TotalSeconds / _jobs.Count;
            _jobs.ForEach(held => held.Seconds += share);
        }

        _jobs.RemoveAll(held => held.TryFinish());
        LastUsed = Stopwatch.GetTimestamp();
        return true;
    }

    public void Fail(Exception fault) => _jobs.ForEach(job => job.Fail(fault));
}
