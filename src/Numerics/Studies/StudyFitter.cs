using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>Fits models on one thread and in memory, each fit once and after those that it needs. The grid gives the same digits.</summary>
public sealed class StudyFitter(StudyWindows windows, LaneScheduler scheduler)
{
    private readonly Dictionary<FitTask, Task<ModelFit>> _fits = [];

    public Task<ModelFit> FitAsync(ModelSpec spec, Month windowEnd) => FitAsync(new(spec, windowEnd));

    /// <summary>Every model's forecasts at every horizon.</summary>
    public async Task<ForecastSeries[]> ForecastAsync(Study study)
    {
        var sample = windows.Yields.Period;
        var byModel = await Task.WhenAll(study.Models.Select(async model =>
        {
            var fits = await Task.WhenAll(study.Origins(sample, study.Horizons.Min()).Months().Select(origin => FitAsync(model.Spec, origin)));
            var forecaster = new Forecaster(model.Spec, windows.Yields.Maturities);
            return study.Horizons.Select(horizon => new ForecastSeries(
                model.Name, horizon, study.FirstOrigin, [.. fits.Take(study.Origins(sample, horizon).Length).Select(fit => forecaster.Forecast(fit, horizon))]));
        }));
        return [.. byModel.SelectMany(series => series)];
    }

    private Task<ModelFit> FitAsync(FitTask task) => _fits.TryGetValue(task, out var fit) ? fit : _fits[task] = ComputeAsync(task);

    private async Task<ModelFit> ComputeAsync(FitTask task)
    {
        var needed = await Task.WhenAll(task.Needs(windows.Yields.First).Select(FitAsync));
        return await Estimator.FitAsync(task.Pose(windows, needed), scheduler);
    }
}
