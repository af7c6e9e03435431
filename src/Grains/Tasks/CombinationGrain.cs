using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Orleans.GrainDirectory;

namespace Grid.Grains.Tasks;

[GrainDirectory(NoDirectory.Name)]
internal sealed class CombinationGrain(TaskServices services) : TaskGrain<PlannedCombination>(services), ICombinationGrain
{
    protected override async Task<Computed> ComputeAsync(
        TaskOrder order,
        RunPlan plan,
        PlannedCombination task,
        CancellationToken cancellation
    )
    {
        var members = await Services.Recent.SeriesAsync([
            .. task.Spec.Members.Select(member =>
                plan.Manifest.Forecasts.First(series => series.Model == member && series.Horizon == task.Horizon)
            ),
        ]);
        var (combined, seconds) = await Services.Pool.RunAsync(
            order.Run,
            _ => Task.FromResult(plan.Steps.Combine(task.Spec, members)),
            cancellation
        );
        return Computed.Of(combined, seconds);
    }
}
