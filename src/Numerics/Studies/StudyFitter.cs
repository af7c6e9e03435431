using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>Fits models on one thread and in memory, each fit once and after those that it needs. The grid gives the same digits.</summary>
public sealed class StudyFitter(StudyWindows windows, LaneScheduler scheduler)
{
    private readonly Dictionary<FitTask, Task<ModelFit>> _fits = [];

    public bool WithDeviations { get; init; } = true;

    /// <summary>Of the fits finished so far.</summary>
    public IEnumerable<FitStatus> Statuses => _fits.Values.Where(fit => fit.IsCompletedSuccessfully).Select(fit => fit.Result.Status);

    public Task<ModelFit> FitAsync(FitTask task) => _fits.TryGetValue(task, out var fit) ? fit : _fits[task] = ComputeAsync(task);

    /// <summary>One fit with its standard errors, paths and residuals.</summary>
    public async Task<InSampleFit> DescribeAsync(FitTask task) =>
        await InSampleFit.DescribeAsync(await PoseAsync(task), await FitAsync(task), scheduler);

    /// <summary>The forecasts of every model and then of every combination, at every horizon.</summary>
    /// <param name="lastOrigin">By default the last whose target lies in the sample.</param>
    public async Task<ForecastSeries[]> ForecastAsync(Study study, Month? lastOrigin = null)
    {
        var steps = new ForecastSteps(study, windows.Yields) { WithBands = WithDeviations };
        var series = new List<ForecastSeries>();

        // One model at a time: its fits then fill the lanes, and the others hold no memory while they wait.
        foreach (var (name, spec) in study.Models)
        {
            foreach (var horizon in study.Horizons)
            {
                var origins = new Period(study.FirstOrigin, lastOrigin ?? study.Origins(windows.Yields.Period, horizon).To);
                var fits = await FitAllAsync([.. origins.Months().Select(origin => FitTask.For(spec, origin, horizon))]);
                var curves = fits.Select((fit, k) => steps.Project(spec, fit, origins.From + k, horizon));
                series.Add(new(name, horizon, origins.From, [.. curves]));
            }
        }

        var combined =
            from spec in study.Combinations
            from horizon in study.Horizons
            let members = Array.ConvertAll(spec.Members, member => series.First(own => own.Model == member && own.Horizon == horizon))
            select steps.Combine(spec, members).Forecasts;
        return [.. series.Concat(combined).Select(own => study.Counted(steps.Finish(own)))];
    }

    /// <summary>
    /// Starts each fit when the lanes have room. Searches go first and end on one or two lanes, and others fill the rest.
    /// </summary>
    private async Task<ModelFit[]> FitAllAsync(FitTask[] tasks)
    {
        foreach (var task in tasks.OrderBy(task => task.Anchor(windows.Yields.First) is not null))
        {
            await scheduler.RoomAsync();
            _ = FitAsync(task);
        }

        return await Task.WhenAll(tasks.Select(FitAsync));
    }

    private async Task<FitProblem> PoseAsync(FitTask task) =>
        task.Pose(windows, await Task.WhenAll(task.Needs(windows.Yields.First).Select(FitAsync)));

    private async Task<ModelFit> ComputeAsync(FitTask task) => await Estimator.FitAsync(await PoseAsync(task), scheduler);
}
