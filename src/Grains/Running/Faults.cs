using Grid.Grains.Storage;

namespace Grid.Grains.Running;

public static class Faults
{
    /// <summary>Whether an exception says that a silo, the network or the store was away, so that the same call may yet succeed.</summary>
    public static bool IsTransient(Exception exception) =>
        exception
            is TimeoutException
                or OperationCanceledException
                or OrleansException
                or ObjectDisposedException
                or StoreException { Transient: true };
}
