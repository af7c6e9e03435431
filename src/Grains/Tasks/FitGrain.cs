using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Telemetry;
using Grid.Numerics.Estimation;
using Orleans.GrainDirectory;

namespace Grid.Grains.Tasks;

[GrainDirectory(NoDirectory.Name)]
internal sealed class FitGrain(TaskServices services) : TaskGrain<PlannedFit>(services), IFitGrain
{
    protected override bool WorthLookingUp(PlannedFit task) => task.Searches && !task.IsQuick;

    protected override async Task<Computed> ComputeAsync(TaskOrder order, RunPlan plan, PlannedFit task, CancellationToken cancellation)
    {
        var needed = await Task.WhenAll(task.Needs.Select(need => Services.Recent.FitAsync(need.Key)));
        using var span = new FitSpan(order, task, Services.Silo, Services.Logger);
        var (fit, seconds) = await Services.Pool.RunAsync(
            order.Run,
            scheduler =>
            {
                span.Begin();
                var problem = task.Fit.Pose(plan.Windows, needed);
                return Estimator.FitAsync(problem with { Progress = span.Progress }, scheduler);
            },
            cancellation
        );
        span.End(fit, seconds);
        return Computed.Of(new FitResult(fit, seconds), seconds, fit.Status);
    }
}
