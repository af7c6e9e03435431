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
        Changes = _memory.Take(capacity);
        Counts = _memory.Take(_maturities);
    }

    /// <summary>The longest window that fits.</summary>
    public int Capacity { get; }

    /// <summary>1 for a month that counts in the likelihood, else 0.</summary>
    public T* Weights { get; }

    /// <summary>1 for the first month, and for one of the window that lacks other yields than the month before; else 0.</summary>
    public T* Changes { get; }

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

        var (months, n) = (observations.Yields.Months, _maturities);
        var yields = observations.Yields.Values.Span;
        for (var i = 0; i < n; i++)
        {
            Lane(Counts + i, lane) = Math.Max(0, months - observations.BurnIn);
        }

        var gapsBefore = false;
        for (var t = 0; t < months; t++)
        {
            var row = yields.Slice(t * n, n);
            var weight = Lane(Weights + t, lane) = t >= observations.BurnIn ? 1 : 0;
            var target = Yields(t);
            var gaps = false;
            for (var i = 0; i < row.Length; i++)
            {
                if (double.IsNaN(Lane(target + i, lane) = row[i]))
                {
                    Lane(Counts + i, lane) -= weight;
                    gaps = true;
                }
            }

            var changes = t == 0 || ((gaps || gapsBefore) && !SameGaps(row, yields.Slice((t - 1) * n, n)));
            Lane(Changes + t, lane) = changes ? 1 : 0;
            gapsBefore = gaps;
        }

        for (var j = 0; j < _macroFactors; j++)
        {
            var series = observations.Regressors[j];
            for (var t = 0; t < months; t++)
            {
                Lane(Macro(t) + j, lane) = series[t];
            }
        }

        // Beyond both this window and the one it replaces, the padding is already in place.
        Pad(lane, months, _loaded[lane]?.Yields.Months ?? Capacity);
        _loaded[lane] = observations;
    }

    [MethodImpl(Hot)]
    private static bool SameGaps(ReadOnlySpan<double> row, ReadOnlySpan<double> other)
    {
        for (var i = 0; i < row.Length; i++)
        {
            if (double.IsNaN(row[i]) != double.IsNaN(other[i]))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Hot)]
    private void Pad(int lane, int from, int to)
    {
        for (var t = from; t < to; t++)
        {
            Lane(Weights + t, lane) = Lane(Changes + t, lane) = 0;
            for (var i = 0; i < _maturities; i++)
            {
                Lane(Yields(t) + i, lane) = double.NaN;
            }

            for (var j = 0; j < _macroFactors; j++)
            {
                Lane(Macro(t) + j, lane) = 0;
            }
        }
    }
}
