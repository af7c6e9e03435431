using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Numerics.Optimisation;

namespace Grid.Grains.Running;

/// <summary>Which of a run's tasks are done, which are ready, and which still wait for others.</summary>
internal sealed class TaskBoard
{
    private readonly Dictionary<PlannedTask, Waiting> _open = [];
    private readonly PriorityQueue<PlannedTask, Priority> _ready = new();
    private readonly Queue<PlannedTask> _forecasts = new();
    private readonly Dictionary<string, int> _openBySubject = [];
    private readonly double _openCost;
    private double _doneCost;
    private RunProgress _progress = new();

    public TaskBoard(RunPlan plan, IReadOnlyDictionary<string, FitStatus> stored)
    {
        var chains = LongestChains(plan.Tasks);
        var subjects = chains
            .AggregateBy(chain => chain.Key.Subject, 0.0, (longest, chain) => Math.Max(longest, chain.Value))
            .ToDictionary();
        foreach (var (index, task) in plan.Tasks.Index())
        {
            var cached = stored.TryGetValue(task.Key, out var status) ? 1 : 0;
            Count(task, status, count => new(count.Total + 1, count.Done + cached, count.Cached + cached));
            if (cached == 0)
            {
                // Replications go last, so that the study's own tables can be read while its bootstrap runs.
                Open(task, new(task is PlannedReplication ? 0 : subjects[task.Subject], chains[task], index));
                _openCost += task.Cost;
            }
        }
    }

    public bool IsDone => _open.Count == 0;

    public RunProgress Progress => _progress with { Share = IsDone ? 1 : _doneCost / _openCost };

    public bool HasReady => _ready.Count + _forecasts.Count > 0;

    /// <summary>Forecasts go first: they take no time, and their fits are still in their silos' memory.</summary>
    public PlannedTask Take() => _forecasts.Count > 0 ? _forecasts.Dequeue() : _ready.Dequeue();

    public void PutBack(PlannedTask task)
    {
        if (task is PlannedForecast)
        {
            _forecasts.Enqueue(task);
        }
        else
        {
            _ready.Enqueue(task, _open[task].Priority);
        }
    }

    /// <summary>Returns whether that was the last task of its subject.</summary>
    public bool Complete(PlannedTask task, FitStatus status)
    {
        _open.Remove(task, out var entry);
        _doneCost += task.Cost;
        Count(task, status, count => count with { Done = count.Done + 1 });
        foreach (var dependent in entry!.Dependents.Where(dependent => --_open[dependent].Missing == 0))
        {
            PutBack(dependent);
        }

        return --_openBySubject[task.Subject] == 0;
    }

    /// <summary>The cost of each task and of the dearest chain of tasks that wait for it.</summary>
    private static Dictionary<PlannedTask, double> LongestChains(IReadOnlyList<PlannedTask> tasks)
    {
        var chains = new Dictionary<PlannedTask, double>(tasks.Count);
        foreach (var task in tasks.Reverse())
        {
            var chain = chains[task] = chains.GetValueOrDefault(task) + task.Cost;
            foreach (var need in task.Needs)
            {
                chains[need] = Math.Max(chain, chains.GetValueOrDefault(need));
            }
        }

        return chains;
    }

    private void Open(PlannedTask task, Priority priority)
    {
        var entry = _open[task] = new(priority);
        _openBySubject[task.Subject] = _openBySubject.GetValueOrDefault(task.Subject) + 1;
        foreach (var need in task.Needs)
        {
            if (_open.TryGetValue(need, out var blocker))
            {
                blocker.Dependents.Add(task);
                entry.Missing++;
            }
        }

        if (entry.Missing == 0)
        {
            PutBack(task);
        }
    }

    private void Count(PlannedTask task, FitStatus status, Func<TaskCount, TaskCount> change) =>
        _progress = task switch
        {
            PlannedFit { InStudy: true } => _progress with
            {
                Fits = change(_progress.Fits),
                Unconverged = _progress.Unconverged + (status is FitStatus.Stalled or FitStatus.IterationLimit ? 1 : 0),
                Failed = _progress.Failed + (status is FitStatus.Failed ? 1 : 0),
            },
            PlannedFit => _progress with { SupportingFits = change(_progress.SupportingFits) },
            PlannedForecast => _progress with { Forecasts = change(_progress.Forecasts) },
            PlannedCombination => _progress with { Combinations = change(_progress.Combinations) },
            _ => _progress with { Replications = change(_progress.Replications) },
        };

    /// <summary>
    /// Model by model, so that fits of one shape share lanes. Among models and within each, long chains go first, so that a run
    /// ends on short tasks that keep every thread busy. Ties keep the plan's order.
    /// </summary>
    private sealed record Priority(double Urgency, double Chain, int Index) : IComparable<Priority>
    {
        public int CompareTo(Priority? other) =>
            (-Urgency, -Chain, Index).CompareTo((-other!.Urgency, -other.Chain, other.Index));
    }

    private sealed class Waiting(Priority priority)
    {
        public Priority Priority { get; } = priority;

        public int Missing { get; set; }

        public List<PlannedTask> Dependents { get; } = [];
    }
}
