using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Storage;
using Grid.Grains.Telemetry;
using Grid.Numerics.Estimation;

namespace Grid.Grains.Tasks;

internal sealed class FitGrain(TaskServices services) : TaskGrain<PlannedFit>(services), IFitGrain
{
    private FitResult? _result;

    public async Task<FitResult> GetAsync() => _result ??= Slim((await Services.Store.ReadAsync<FitResult>(this.GetPrimaryKeyString()))[0]);

    protected override async Task<Computed> ComputeAsync(TaskOrder order, RunPlan plan, PlannedFit task, CancellationToken cancellation)
    {
        var needed = await Services.Store.ReadAsync<FitResult>(Array.ConvertAll(task.Needs, need => need.Key));
        using var span = new FitSpan(order, task, Services.Silo, Services.Logger);
        var (fit, seconds) = await Services.Pool.RunAsync(
            order.Run,
            scheduler =>
            {
                span.Begin();
                var problem = task.Fit.Pose(plan.Windows, Array.ConvertAll(needed, result => result.Fit));
                return Estimator.FitAsync(problem with { Progress = span.Progress }, scheduler);
            },
            cancellation);
        span.End(fit, seconds);
        var result = new FitResult(fit, seconds);
        _result = Slim(result);
        return new(Payload.Pack(result), seconds, fit.Status);
    }

    /// <summary>The estimation grains of its horizons are about to ask for the fit, so the grain stays until it has been idle a while.</summary>
    protected override void Retire()
    {
    }

    private static FitResult Slim(FitResult result) => result with { Fit = result.Fit with { Summits = [] } };
}
