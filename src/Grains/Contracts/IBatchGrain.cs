using Grid.Numerics.Optimisation;

namespace Grid.Grains.Contracts;

/// <param name="Keys">Of tasks whose needs are stored, and of the forecasts of any fits among them.</param>
public sealed record BatchOrder(TaskOrder Order, string[] Keys);

/// <summary>All tasks of a batch are stored.</summary>
/// <param name="Statuses">In the order of the keys.</param>
public sealed record BatchReceipt(string Silo, FitStatus[] Statuses, double Seconds);

/// <summary>Runs some tasks on its own silo on behalf of a run's coordinator, which so sends one message for many.</summary>
public interface IBatchGrain : IGrainWithGuidKey
{
    /// <summary>Starts the work, or joins it. Null if it is not done within a few seconds: the caller then asks again.</summary>
    [ResponseTimeout("00:01:00")]
    Task<BatchReceipt?> RunAsync(BatchOrder batch);

    Task CancelAsync();
}
