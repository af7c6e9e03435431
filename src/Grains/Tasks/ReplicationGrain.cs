using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Telemetry;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Studies;
using Orleans.GrainDirectory;

namespace Grid.Grains.Tasks;

[GrainDirectory(NoDirectory.Name)]
internal sealed class ReplicationGrain(TaskServices services) : TaskGrain<PlannedReplication>(services), IReplicationGrain
{
    protected override async Task<Computed> ComputeAsync(
        TaskOrder order,
        RunPlan plan,
        PlannedReplication task,
        CancellationToken cancellation
    )
    {
        var nullFit = await Services.Recent.FitAsync(task.Needs[0].Key);
        if (nullFit.Status == FitStatus.Failed)
        {
            throw new RefusedException(
                $"The bootstrap has nothing to simulate from, because the benchmark's fit failed: {nullFit.Reason}."
            );
        }

        using var span = GridMetrics
            .StartDetached($"replication {task.Index + 1}", order.TraceParent)
            ?.SetTag("grid.silo", Services.Silo.Name);
        var (result, seconds) = await Services.Pool.RunAsync(
            order.Run,
            scheduler => Replication.RunAsync(plan.Study, plan.Windows, plan.Economy(nullFit), task.Index, scheduler),
            cancellation,
            alone: true
        );
        span?.SetTag("grid.fits", result.Fits)
            .SetTag("grid.fits.unconverged", result.Unconverged)
            .SetTag("grid.fits.failed", result.Failed);
        GridMetrics.Fits.Add(result.Fits, new KeyValuePair<string, object?>("grid.model", task.Subject));
        return Computed.Of(result, seconds);
    }
}
