using System.Diagnostics;
using System.Runtime.InteropServices;
using Grid.Grains.Tasks;
using Grid.Grains.Telemetry;
using Grid.Numerics.Filters.Fast;

namespace Grid.Silo.Compute;

/// <summary>
/// Dedicated threads for numerical work, which on the shared thread pool would starve the silo's messages.
/// Each thread turns from run to run after every filter pass, so a small run never waits behind a large one.
/// The queues are bounded by what each run keeps in flight.
/// </summary>
public sealed class ComputePool : IComputePool, IDisposable
{
    /// <summary>An idle desk keeps its filters' buffers this long, for the next task of its run.</summary>
    private static readonly TimeSpan DeskLife = TimeSpan.FromSeconds(5);

    private readonly object _gate = new();
    private readonly Dictionary<string, Queue<ComputeJob>> _waiting = [];
    private volatile bool _stopped;

    public ComputePool(int threads)
    {
        for (var index = 0; index < threads; index++)
        {
            new Thread(Work) { IsBackground = true, Name = $"compute {index}" }.UnsafeStart();
        }
    }

    public Task<Timed<T>> RunAsync<T>(string run, Func<LaneScheduler, Task<T>> work, CancellationToken cancellation, bool alone = false)
    {
        var job = new ComputeJob<T>(work, cancellation) { Alone = alone };
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_stopped, this);
            (_waiting.GetValueOrDefault(run) ?? (_waiting[run] = new())).Enqueue(job);
            GridMetrics.QueueDepth.Add(1);
            Monitor.Pulse(_gate);
        }

        return job.Answer;
    }

    /// <summary>Gives up all work. Each thread ends after its current pass.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _stopped = true;
            foreach (var job in _waiting.Values.SelectMany(queue => queue))
            {
                job.Fail(new OperationCanceledException());
            }

            _waiting.Clear();
            Monitor.PulseAll(_gate);
        }
    }

    private void Work()
    {
        var desks = new Dictionary<string, Desk>();
        var busy = false;
        while (AwaitWork(desks, busy))
        {
            busy = false;
            foreach (var (run, desk) in desks)
            {
                try
                {
                    if (desk.Work())
                    {
                        busy = true;
                    }
                    else if (Stopwatch.GetElapsedTime(desk.LastUsed) > DeskLife)
                    {
                        desks.Remove(run);
                    }
                }
                catch (Exception fault)
                {
                    desk.Fail(fault);
                    desks.Remove(run);
                }
            }
        }

        foreach (var desk in desks.Values)
        {
            desk.Fail(new OperationCanceledException());
        }
    }

    /// <summary>Sleeps while there is nothing to do, and opens a desk for each run that has work waiting.</summary>
    private bool AwaitWork(Dictionary<string, Desk> desks, bool busy)
    {
        lock (_gate)
        {
            if (!_stopped && _waiting.Count == 0 && !busy)
            {
                Monitor.Wait(_gate, desks.Count == 0 ? Timeout.InfiniteTimeSpan : DeskLife);
            }

            foreach (var run in _waiting.Keys)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(desks, run, out _) ??= DeskFor(run);
            }

            return !_stopped;
        }
    }

    private Desk DeskFor(string run) => new(() => Take(run));

    private ComputeJob? Take(string run)
    {
        lock (_gate)
        {
            if (!_waiting.TryGetValue(run, out var queue))
            {
                return null;
            }

            if (queue.Count == 1)
            {
                _waiting.Remove(run);
            }

            GridMetrics.QueueDepth.Add(-1);
            return queue.Dequeue();
        }
    }
}
