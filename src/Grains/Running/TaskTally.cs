using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Numerics.Optimisation;

namespace Grid.Grains.Running;

/// <summary>Counts a run's tasks by kind, as they are planned and done.</summary>
internal sealed class TaskTally
{
    private readonly Counter _fits = new();
    private readonly Counter _supportingFits = new();
    private readonly Counter _forecasts = new();
    private readonly Counter _combinations = new();
    private readonly Counter _replications = new();
    private int _open;
    private double _openCost;
    private double _doneCost;

    public RunProgress Progress =>
        new()
        {
            Fits = _fits.Count,
            SupportingFits = _supportingFits.Count,
            Forecasts = _forecasts.Count,
            Combinations = _combinations.Count,
            Replications = _replications.Count,
            Unconverged = _fits.Unconverged,
            Failed = _fits.Failed,
            Share = _open == 0 ? 1 : _doneCost / _openCost,
        };

    /// <param name="stored">Null if the task is open.</param>
    public void Plan(PlannedTask task, FitStatus? stored)
    {
        var counter = CounterOf(task);
        counter.Total++;
        if (stored is { } status)
        {
            counter.Cached++;
            counter.Add(status);
        }
        else
        {
            _open++;
            _openCost += task.Cost;
        }
    }

    public void Complete(PlannedTask task, FitStatus status)
    {
        _open--;
        _doneCost += task.Cost;
        CounterOf(task).Add(status);
    }

    private Counter CounterOf(PlannedTask task) =>
        task switch
        {
            PlannedFit fit => fit.InStudy ? _fits : _supportingFits,
            PlannedForecast => _forecasts,
            PlannedCombination => _combinations,
            _ => _replications,
        };

    private sealed class Counter
    {
        private int _done;

        public int Total { get; set; }

        public int Cached { get; set; }

        public int Unconverged { get; private set; }

        public int Failed { get; private set; }

        public TaskCount Count => new(Total, _done, Cached);

        public void Add(FitStatus status)
        {
            _done++;
            Unconverged += status is FitStatus.Stalled or FitStatus.IterationLimit ? 1 : 0;
            Failed += status is FitStatus.Failed ? 1 : 0;
        }
    }
}
