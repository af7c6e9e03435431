using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// One window of observations per lane. A short window is padded with months that have no yields and no weight,
/// which add exact zeros to its likelihood and gradient.
/// </summary>
internal sealed unsafe class LaneWindows<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer<T> _memory = new();
    private readonly Observations?[] _loaded = new Observations?[T.Count];
    private readonly int _maturities;
    private readonly int _macroFactors;
    private readonly T* _yields;
    private readonly T* _macro;

    public LaneWindows(FilterShape shape, int capacity)
    {
        (_maturities, _macroFactors, Capacity) = (shape.Maturities.Length, shape.MacroFactors, capacity);
        _yields = _memory.Take(capacity * _maturities);
        _macro = _memory.Take(capacity * _macroFactors);
        Weights = _memory.Take(capacity);
        Counts = _memory.Take(_maturities);
    }

    /// <summary>The longest window that fits.</summary>
    public int Capacity { get; }

    /// <summary>1 for a month that counts in the likelihood, else 0.</summary>
    public T* Weights { get; }

    /// <summary>For each maturity, how many of its yields count in the likelihood.</summary>
    public T* Counts { get; }

    public T* Yields(int month) => _yields + month * _maturities;

    public T* Macro(int month) => _macro + month * _macroFactors;

    public bool Holds(int lane, Observations observations) => _loaded[lane] == observations;

    [MethodImpl(Hot)]
    public void Load(int lane, Observations observations)
    {
        if (Holds(lane, observations))
        {
            return;
        }

        var months = observations.Yields.Months;
        var yields = observations.Yields.Values.Span;
        for (var i = 0; i < _maturities; i++)
        {
            Lane(Counts + i, lane) = 0;
        }

        // Beyond both this window and the one it replaces, the padding is already in place.
        var stale = Math.Max(months, _loaded[lane]?.Yields.Months ?? Capacity);
        for (var t = 0; t < stale; t++)
        {
            var weight = Lane(Weights + t, lane) = t >= observations.BurnIn && t < months ? 1 : 0;
            for (var i = 0; i < _maturities; i++)
            {
                var yield = Lane(Yields(t) + i, lane) = t < months ? yields[t * _maturities + i] : double.NaN;
                Lane(Counts + i, lane) += double.IsNaN(yield) ? 0 : weight;
            }

            for (var j = 0; j < _macroFactors; j++)
            {
                Lane(Macro(t) + j, lane) = t < months ? observations.Regressors[j][t] : 0;
            }
        }

        _loaded[lane] = observations;
    }
}
