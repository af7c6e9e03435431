using Grid.Numerics.Combinations;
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
        var (series, actual) = (new List<ForecastSeries>(), windows.Yields.Keep(study.Evaluated));
        Period Origins(int horizon) => lastOrigin is { } last ? new(study.FirstOrigin, last) : study.Origins(actual.Period, horizon);

        // One model at a time: its fits then fill the lanes, and the others hold no memory while they wait.
        foreach (var (name, spec) in study.Models)
        {
            var forecaster = new Forecaster(spec, windows.Yields.Maturities, actual.Maturities) { WithDeviations = WithDeviations };
            foreach (var horizon in study.Horizons)
            {
                var fits = await FitAllAsync([.. Origins(horizon).Months().Select(origin => FitTask.For(spec, origin, horizon))]);
                series.Add(new(name, horizon, study.FirstOrigin, Array.ConvertAll(fits, fit => forecaster.Forecast(fit, horizon))));
            }
        }

        var combined = study.Combinations.SelectMany(
            _ => study.Horizons,
            (spec, horizon) =>
                Combiner
                    .Combine(
                        spec,
                        [.. spec.Members.Select(member => series.First(model => model.Model == member && model.Horizon == horizon))],
                        actual,
                        study.Seed
                    )
                    .Forecasts
        );
        return [.. series.Concat(combined).Select(own => study.Counted(study.WithBands(own, actual)))];
    }

    /// <summary>Starts each fit when the lanes have room. Searches go first and end on one or two lanes, and the other fits fill the rest.</summary>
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
