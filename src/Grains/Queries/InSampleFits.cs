using Grid.Grains.Tasks;
using Grid.Numerics.Estimation;
using Grid.Numerics.Studies;

namespace Grid.Grains.Queries;

/// <summary>
/// Fits on the whole sample, on the compute threads. Models start from those nested in them, which are fitted once for all.
/// </summary>
/// <param name="turn">The name under which they share the threads with runs.</param>
internal sealed class InSampleFits(StudyWindows windows, IComputePool pool, string turn)
{
    private readonly Memo _memo = new();

    public Task<InSampleFit> DescribeAsync(FitTask task) =>
        _memo.GetAsync(task, async () =>
        {
            var (needed, fit) = (await NeededAsync(task), await FitAsync(task));
            return (await pool.RunAsync(turn, lanes => InSampleFit.DescribeAsync(task.Pose(windows, needed), fit, lanes), default)).Value;
        });

    private Task<ModelFit> FitAsync(FitTask task) =>
        _memo.GetAsync(task, async () =>
        {
            var needed = await NeededAsync(task);
            return (await pool.RunAsync(turn, lanes => Estimator.FitAsync(task.Pose(windows, needed), lanes), default)).Value;
        });

    private Task<ModelFit[]> NeededAsync(FitTask task) => Task.WhenAll(task.Needs(windows.Yields.First).Select(FitAsync));
}
