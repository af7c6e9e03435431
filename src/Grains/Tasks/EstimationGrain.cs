using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Storage;
using Orleans.GrainDirectory;
using Orleans.Runtime.Placement;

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
        RequestContext.Set(IPlacementDirector.PlacementHintKey, GrainContext.Address.SiloAddress!);
        var fit = await GrainFactory.GetGrain<IFitGrain>(task.Needs[0].Key).GetAsync();
        return new(Payload.Pack(new ForecastResult(task.Forecaster.Forecast(fit, task.Horizon))), 0);
    }
}
