using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Storage;
using Grid.Numerics.Estimation;
using Orleans.GrainDirectory;

namespace Grid.Grains.Tasks;

[GrainDirectory(NoDirectory.Name)]
internal sealed class EstimationGrain(TaskServices services) : TaskGrain<PlannedForecast>(services), IEstimationGrain
{
    protected override bool WorthLookingUp(PlannedForecast task) => false;

    /// <summary>A forecast from a fit takes microseconds, so it does not queue for a compute thread.</summary>
    protected override async Task<Computed> ComputeAsync(
        TaskOrder order,
        RunPlan plan,
        PlannedForecast task,
        CancellationToken cancellation
    )
    {
        // The fit grain has left its fit in this silo's memory, unless that was long ago or elsewhere.
        var key = task.Needs[0].Key;
        var fit = Services.Recent.Find<ModelFit>(key)
            ?? await Services.Router.On<IFitGrain>(GrainContext.Address.SiloAddress!, key).GetAsync();
        return new(Payload.Pack(Services.Recent.Add(task.Key, new ForecastResult(task.Forecaster.Forecast(fit, task.Horizon)))), 0);
    }
}
