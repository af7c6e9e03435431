using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Numerics.Optimisation;

namespace Grid.Grains.Running;

/// <summary>Tasks of one subject that go to a silo in one message.</summary>
/// <param name="Carried">The open forecasts of the fits among the leading tasks. They take no time, and so no slots.</param>
internal sealed record Batch(PlannedTask[] Leading, PlannedTask[] Carried)
{
    public string Subject => Leading[0].Subject;

    public int Slots => Leading.Length * Leading[0].Slots;

    public IEnumerable<PlannedTask> Tasks => Leading.Concat(Carried);
}

/// <summary>Which of a run's tasks are done, which are ready, and which still wait for others.</summary>
internal sealed class TaskBoard
{
    /// <summary>A batch answers when its slowest task has, so a search goes alone.</summary>
    private const int SlotsPerBatch = 32;

    // By a task's position in the plan, since a sweep has millions.
    private readonly List<PlannedTask>?[] _dependents;
    private readonly int[] _missing;
    private readonly double[] _chains;

    private readonly PriorityQueue<PlannedTask, Priority> _ready = new();
    private readonly Dictionary<string, double> _urgencies = [];
    private readonly Dictionary<string, int> _openBySubject = [];
    private readonly TaskTally _tally = new();

    /// <param name="stored">By position in the plan; null for a task that is open.</param>
    public TaskBoard(RunPlan plan, FitStatus?[] stored)
    {
        _dependents = new List<PlannedTask>?[plan.Tasks.Count];
        _missing = new int[plan.Tasks.Count];
        _chains = new double[plan.Tasks.Count];
        MeasureChains(plan.Tasks);
        foreach (var task in plan.Tasks)
        {
            _tally.Plan(task, stored[task.Position]);
            if (stored[task.Position] is null)
            {
                Open(task, stored);
            }
        }
    }

    public bool IsDone => _openBySubject.Count == 0;

    public RunProgress Progress => _tally.Progress;

    public bool HasReady => _ready.Count > 0;

    /// <summary>The most urgent task, and those like it that follow.</summary>
    public Batch Take()
    {
        List<PlannedTask> leading = [_ready.Dequeue()];
        var (subject, slots) = (leading[0].Subject, leading[0].Slots);
        while ((leading.Count + 1) * slots <= SlotsPerBatch && _ready.TryPeek(out var next, out _) && IsAlike(next))
        {
            leading.Add(_ready.Dequeue());
        }

        return new([.. leading], [.. leading.SelectMany(task => _dependents[task.Position] ?? []).OfType<PlannedForecast>()]);

        bool IsAlike(PlannedTask other) => other.Subject == subject && other.Slots == slots;
    }

    public void PutBack(Batch batch) => Array.ForEach(batch.Leading, MakeReady);

    /// <summary>Returns whether that was the last task of its subject.</summary>
    public bool Complete(PlannedTask task, FitStatus status)
    {
        _tally.Complete(task, status);
        foreach (var dependent in _dependents[task.Position] ?? [])
        {
            // A forecast has gone with its fit.
            if (--_missing[dependent.Position] == 0 && dependent is not PlannedForecast)
            {
                MakeReady(dependent);
            }
        }

        _dependents[task.Position] = null;
        return --_openBySubject[task.Subject] == 0 && _openBySubject.Remove(task.Subject);
    }

    /// <summary>The cost of each task and of the dearest chain of tasks that wait for it, and each subject's longest.</summary>
    private void MeasureChains(IReadOnlyList<PlannedTask> tasks)
    {
        for (var position = tasks.Count - 1; position >= 0; position--)
        {
            var task = tasks[position];
            var chain = _chains[position] += task.Cost;
            _urgencies[task.Subject] = Math.Max(chain, _urgencies.GetValueOrDefault(task.Subject));
            foreach (var need in task.Needs)
            {
                _chains[need.Position] = Math.Max(chain, _chains[need.Position]);
            }
        }
    }

    private void Open(PlannedTask task, FitStatus?[] stored)
    {
        _openBySubject[task.Subject] = _openBySubject.GetValueOrDefault(task.Subject) + 1;
        foreach (var need in task.Needs)
        {
            if (stored[need.Position] is null)
            {
                (_dependents[need.Position] ??= []).Add(task);
                _missing[task.Position]++;
            }
        }

        if (_missing[task.Position] == 0)
        {
            MakeReady(task);
        }
    }

    /// <summary>Replications go last, so that the study's own tables can be read while its bootstrap runs.</summary>
    private void MakeReady(PlannedTask task) =>
        _ready.Enqueue(task, new(task is PlannedReplication ? 0 : _urgencies[task.Subject], _chains[task.Position], task.Position));

    /// <summary>
    /// Model by model, so that fits of one shape share lanes. Among models and within each, long chains go first, so that a run
    /// ends on short tasks that keep every thread busy. Ties keep the plan's order.
    /// </summary>
    private readonly record struct Priority(double Urgency, double Chain, int Position) : IComparable<Priority>
    {
        public int CompareTo(Priority other) =>
            Urgency != other.Urgency ? other.Urgency.CompareTo(Urgency)
            : Chain != other.Chain ? other.Chain.CompareTo(Chain)
            : Position.CompareTo(other.Position);
    }
}
