using Grid.Numerics.Simd;

namespace Grid.Numerics.Filters.Fast;

/// <summary>The passes of one shape that wait for a lane.</summary>
public sealed class LaneChannel
{
    private readonly ILaneFilter _filter;
    private readonly LaneQueue<Request> _waiting;
    private readonly List<Request> _chosen = [];
    private readonly Request?[] _seated;
    private readonly FilterPass?[] _passes;

    internal LaneChannel(ILaneFilter filter)
    {
        _filter = filter;
        _waiting = new(_filter.Lanes);
        _seated = new Request?[_filter.Lanes];
        _passes = new FilterPass?[_filter.Lanes];
    }

    /// <inheritdoc cref="LaneQueue{T}.IsFull"/>
    internal bool IsFull => _waiting.IsFull;

    /// <inheritdoc cref="LaneQueue{T}.Fill"/>
    internal double Fill => _waiting.Fill;

    /// <summary>For how many steps in a row the scheduler has left its passes waiting.</summary>
    internal int PassedOver { get; set; }

    /// <summary>Completes once the scheduler has filled in the results of <paramref name="pass"/>.</summary>
    public Task RunAsync(FilterPass pass)
    {
        var request = new Request(pass);
        _waiting.Add(request, Math.Max(1, pass.Observations.Yields.Months));
        return request.Task;
    }

    internal static ILaneFilter WidestFilter(FilterShape shape) =>
        WideLanes.IsSupported ? LaneFilter<WideLanes>.For(shape) : LaneFilter<PortableLanes>.For(shape);

    /// <summary>Runs one pass and resumes those who waited for it.</summary>
    internal void RunOnce()
    {
        _waiting.MoveNextTo(_chosen);

        // A fit keeps its lane from one iteration to the next, which saves copying its window.
        for (var lane = 0; lane < _seated.Length; lane++)
        {
            _seated[lane] = Take(LastHeldBy(lane));
        }

        for (var lane = 0; lane < _seated.Length; lane++)
        {
            _seated[lane] ??= Take(_chosen.Count > 0 ? 0 : -1);
            _passes[lane] = _seated[lane]?.Pass;
        }

        _filter.Run(_passes);
        foreach (var request in _seated)
        {
            request?.SetResult();
        }
    }

    private int LastHeldBy(int lane)
    {
        var index = _chosen.Count - 1;
        while (index >= 0 && !_filter.Holds(lane, _chosen[index].Pass.Observations))
        {
            index--;
        }

        return index;
    }

    private Request? Take(int index)
    {
        if (index < 0)
        {
            return null;
        }

        var request = _chosen[index];
        _chosen.RemoveAt(index);
        return request;
    }

    private sealed class Request(FilterPass pass) : TaskCompletionSource
    {
        public FilterPass Pass { get; } = pass;
    }
}
