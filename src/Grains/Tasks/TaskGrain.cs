using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Storage;
using Grid.Numerics.Optimisation;
using Microsoft.Extensions.Logging;
using Orleans.Placement;

namespace Grid.Grains.Tasks;

/// <summary>What every task grain needs, as one service so that an activation costs one look-up.</summary>
internal sealed record TaskServices(
    IResultStore Store,
    IComputePool Pool,
    PlanCache Plans,
    RecentResults Recent,
    SiloIdentity Silo,
    ILogger<TaskServices> Logger
);

/// <summary>A task's result, ready to store.</summary>
internal readonly record struct Computed(object Value, byte[] Payload, double Seconds, FitStatus Status)
{
    public static Computed Of<T>(T value, double seconds, FitStatus status = FitStatus.Converged)
        where T : class => new(value, Storage.Payload.Pack(value), seconds, status);
}

/// <summary>
/// Computes one result unless it is stored, and answers only once it is. Running twice is harmless: both give the same digits.
/// </summary>
[PreferLocalPlacement]
internal abstract class TaskGrain<TTask>(TaskServices services) : Grain, ITaskGrain
    where TTask : PlannedTask
{
    protected TaskServices Services => services;

    /// <summary>False for a task that costs less to do again than to look up.</summary>
    protected virtual bool WorthLookingUp(TTask task) => true;

    public async Task<TaskReceipt> RunAsync(TaskOrder order, CancellationToken cancellation)
    {
        var key = this.GetPrimaryKeyString();
        try
        {
            var plan = await services.Plans.GetAsync(order.DefinitionKey);
            var task = (TTask)plan[key];
            if (WorthLookingUp(task) && await services.Store.FindAsync([key]) is [{ } status])
            {
                return new(status, 0);
            }

            var result = await ComputeAsync(order, plan, task, cancellation);
            await services.Store.PutAsync(new(key, result.Payload, result.Status));
            services.Recent.Add(key, result.Value, result.Payload.Length);
            return new(result.Status, result.Seconds);
        }
        finally
        {
            // Activations are not free, and a finished task is seldom asked for again.
            DeactivateOnIdle();
        }
    }

    protected abstract Task<Computed> ComputeAsync(TaskOrder order, RunPlan plan, TTask task, CancellationToken cancellation);
}
