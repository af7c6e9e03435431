using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Orleans.Concurrency;
using Orleans.GrainDirectory;

namespace Grid.Grains.Tasks;

/// <summary>Its work lasts for as long as a coordinator keeps asking. An idle grain is collected, and that cancels it.</summary>
[Reentrant]
[GrainDirectory(NoDirectory.Name)]
internal sealed class BatchGrain(SiloIdentity silo, SiloDuties duties, PlanCache plans) : Grain, IBatchGrain, IDisposable
{
    /// <summary>Well within the caller's time-out, so that only a lost message looks like a fault.</summary>
    internal static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(20);

    private readonly CancellationTokenSource _stop = new();
    private Task<BatchReceipt>? _work;

    public async Task<BatchReceipt?> RunAsync(BatchOrder batch)
    {
        _work ??= WorkAsync(batch);
        await ((Task)_work.WaitAsync(LongestSilence)).ConfigureAwait(
            ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing
        );
        if (!_work.IsCompleted)
        {
            return null;
        }

        DeactivateOnIdle();
        return await _work;
    }

    public Task CancelAsync()
    {
        _stop.Cancel();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => CancelAsync();

    public void Dispose() => _stop.Dispose();

    private async Task<BatchReceipt> WorkAsync(BatchOrder batch)
    {
        using var duty = duties.Begin(Duty.Computes, batch.Order.Run);
        var cancellation = _stop.Token;

        // Every call would carry a copy of this batch's placement hint.
        RequestContext.Clear();
        var plan = await plans.GetAsync(batch.Order.DefinitionKey);
        var started = new Dictionary<PlannedTask, Task<TaskReceipt>>(batch.Keys.Length);
        async Task<TaskReceipt> StartAsync(PlannedTask task)
        {
            if (task is PlannedForecast && started.TryGetValue(task.Needs[0], out var fit))
            {
                await fit;
            }

            // A quick task is over before a cancellation could reach it.
            cancellation.ThrowIfCancellationRequested();
            return await GrainOf(task).RunAsync(batch.Order, task.IsQuick ? CancellationToken.None : cancellation);
        }

        var receipts = await Task.WhenAll(batch.Keys.Select(key => plan[key]).Select(task => started[task] = StartAsync(task)));
        return new(silo.Name, Array.ConvertAll(receipts, receipt => receipt.Status), receipts.Sum(receipt => receipt.Seconds));
    }

    private ITaskGrain GrainOf(PlannedTask task) =>
        task switch
        {
            PlannedFit => GrainFactory.GetGrain<IFitGrain>(task.Key),
            PlannedForecast => GrainFactory.GetGrain<IEstimationGrain>(task.Key),
            PlannedReplication => GrainFactory.GetGrain<IReplicationGrain>(task.Key),
            _ => GrainFactory.GetGrain<ICombinationGrain>(task.Key),
        };
}
