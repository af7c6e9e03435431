using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// A fast filter: one system and window per lane, a forward pass for the likelihood and one backward pass for its gradient.
/// This class moves numbers into and out of the lanes, and its subclasses go through the months.
/// </summary>
internal abstract unsafe class LaneFilter<T> : ILaneFilter
    where T : unmanaged, ILanes<T>
{
    protected LaneFilter(FilterShape shape)
    {
        (Shape, Layout, Windows) = (shape, new(shape), new(shape, 0));
        System = Memory.Take(Layout.Length);
        Gradient = Memory.Take(Layout.Length);
        Total = Memory.Take(1);
        Noise = new(shape.Maturities.Length);
        Transition = new(shape, System, Gradient);
    }

    public int Lanes => T.Count;

    protected LaneBuffer<T> Memory { get; } = new();

    protected FilterShape Shape { get; }

    protected SystemLayout Layout { get; }

    protected T* System { get; }

    protected T* Gradient { get; }

    /// <summary>The log likelihood.</summary>
    protected T* Total { get; }

    protected LaneNoise<T> Noise { get; }

    protected LaneTransition<T> Transition { get; }

    protected LaneWindows<T> Windows { get; private set; }

    public static ILaneFilter For(FilterShape shape) =>
        shape switch
        {
            { TwoRegimes: true } => new KimLaneFilter<T>(shape),
            { Kind: not FilterKind.Kalman } or { CommonShock: true } => new GaussianLaneFilter<T>(shape),
            { States: 2 } => new LinearLaneFilter<T, Two>(shape),
            { States: 3 } => new LinearLaneFilter<T, Three>(shape),
            { States: 4 } => new LinearLaneFilter<T, Four>(shape),
            { States: 5 } => new LinearLaneFilter<T, Five>(shape),
            { States: 6 } => new LinearLaneFilter<T, Six>(shape),
            _ => new GaussianLaneFilter<T>(shape),
        };

    public bool Holds(int lane, Observations observations) => Windows.Holds(lane, observations);

    [MethodImpl(Hot)]
    public void Run(ReadOnlySpan<FilterPass?> lanes)
    {
        var months = Load(lanes);
        Clear(Gradient, Layout.Length);
        *Total = Noise.Start(System + Layout.MeasurementVariances, Windows.Counts);
        Forward(months);
        Backward(months);
        Noise.Finish(Windows.Counts, Gradient + Layout.MeasurementVariances);
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            if (lanes[lane] is { } pass)
            {
                Unload(lane, pass);
            }
        }
    }

    protected static double[] Extract(T* source, int lane, int count)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = Lane(source + i, lane);
        }

        return values;
    }

    /// <summary>Makes room for windows of this many months.</summary>
    protected abstract void Reserve(int months);

    /// <summary>Adds the months' log densities to the total.</summary>
    protected abstract void Forward(int months);

    /// <summary>Fills the gradient, but for the measurement variances.</summary>
    protected abstract void Backward(int months);

    /// <summary>What the forward pass knew after a month.</summary>
    protected abstract FilteredMonth Filtered(int month, int lane);

    [MethodImpl(Hot)]
    private int Load(ReadOnlySpan<FilterPass?> lanes)
    {
        var months = 0;
        foreach (var pass in lanes)
        {
            months = Math.Max(months, pass?.Observations.Yields.Months ?? 0);
        }

        if (months > Windows.Capacity)
        {
            Windows = new(Shape, months + months / 2);
            Reserve(Windows.Capacity);
        }

        for (var lane = 0; lane < lanes.Length; lane++)
        {
            if (lanes[lane] is { } pass)
            {
                Windows.Load(lane, pass.Observations);
                var values = pass.System.Values;
                for (var i = 0; i < values.Length; i++)
                {
                    Lane(System + i, lane) = values[i];
                }
            }
        }

        return months;
    }

    private void Unload(int lane, FilterPass pass)
    {
        var (months, gradient) = (pass.Observations.Yields.Months, pass.Gradient.Values);
        pass.LogLikelihood = Lane(Total, lane);
        pass.Last = Filtered(months - 1, lane);
        for (var i = 0; i < gradient.Length; i++)
        {
            gradient[i] = Lane(Gradient + i, lane);
        }

        for (var t = 0; t < pass.Path?.Length; t++)
        {
            pass.Path[t] = Filtered(t, lane);
        }
    }
}
