using Grid.Numerics.Optimisation;

namespace Grid.Grains.Contracts;

/// <summary>On whose behalf a task runs. The grain's key says which task of the definition's plan it is.</summary>
public sealed record TaskOrder(string Run, string DefinitionKey, string? TraceParent);

/// <summary>A task is stored.</summary>
public sealed record TaskReceipt(FitStatus Status, double Seconds);

/// <summary>The owner of one task, keyed by the key of its result.</summary>
public interface ITaskGrain : IGrainWithStringKey
{
    /// <summary>Returns once the result is stored. Its caller is on the same silo, so no answer is lost and any wait is right.</summary>
    [ResponseTimeout("20.00:00:00")]
    Task<TaskReceipt> RunAsync(TaskOrder order, CancellationToken cancellation);
}

/// <summary>One (model, filter, window end). All horizons share its fit.</summary>
public interface IFitGrain : ITaskGrain;

/// <summary>One (model, filter, window end, horizon), whose result is the forecast.</summary>
public interface IEstimationGrain : ITaskGrain;

/// <summary>The coordinator of one combination at one horizon, whose result is its weights and forecasts.</summary>
public interface ICombinationGrain : ITaskGrain;

/// <summary>One whole study on simulated yields, whose result is its error statistics.</summary>
public interface IReplicationGrain : ITaskGrain;
