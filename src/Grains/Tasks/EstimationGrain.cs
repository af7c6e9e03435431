using Grid.Grains.Contracts;
using Grid.Grains.Planning;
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
        var fit = await Services.Recent.FitAsync(task.Needs[0].Key);
        return Computed.Of(new ForecastResult(plan.Steps.Project(task.Spec, fit, task.Origin, task.Horizon)), seconds: 0);
    }
}
