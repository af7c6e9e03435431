using Grid.Numerics.Filters.Fast;

namespace Grid.Grains.Tasks;

/// <summary>A value, and the seconds of a compute thread that went into it.</summary>
public readonly record struct Timed<T>(T Value, double Seconds);

/// <summary>Runs numerical work away from the grains' threads, sharing its time fairly among runs.</summary>
public interface IComputePool
{
    /// <param name="work">May await nothing but the passes of the scheduler that it is given.</param>
    /// <param name="alone">
    /// Whether the work is long and fills the lanes by itself, so that its thread should take no other of that run.
    /// </param>
    Task<Timed<T>> RunAsync<T>(string run, Func<LaneScheduler, Task<T>> work, CancellationToken cancellation, bool alone = false);
}
