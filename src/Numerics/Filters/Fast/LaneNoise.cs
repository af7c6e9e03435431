using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>The yields' own noise. The filters work with its precisions w = 1/R, and leave the term Σ log 2πR to this class.</summary>
internal sealed unsafe class LaneNoise<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer<T> _memory = new();
    private readonly int _maturities;

    public LaneNoise(int maturities)
    {
        _maturities = maturities;
        Precisions = _memory.Take(maturities);
        PrecisionsAdjoint = _memory.Take(maturities);
    }

    public T* Precisions { get; }

    /// <summary>Summed over the months reversed so far.</summary>
    public T* PrecisionsAdjoint { get; }

    /// <summary>The value where the yield was observed, and zero where it is missing.</summary>
    [MethodImpl(Inline)]
    public static T IfSeen(T yield, T value) => T.IfGreater(yield, T.Of(double.NegativeInfinity), value, default);

    /// <summary>Begins a pass, and returns −½ Σ log 2πR over the yields that count.</summary>
    [MethodImpl(Hot)]
    public T Start(T* variances, T* counts)
    {
        T total = default;
        for (var i = 0; i < _maturities; i++)
        {
            Precisions[i] = T.Of(1) / variances[i];
            PrecisionsAdjoint[i] = default;
            total -= T.Of(0.5) * counts[i] * T.Log(variances[i] * T.Of(2 * Math.PI));
        }

        return total;
    }

    /// <summary>Ends a pass with the gradient by R.</summary>
    [MethodImpl(Hot)]
    public void Finish(T* counts, T* variancesAdjoint)
    {
        for (var i = 0; i < _maturities; i++)
        {
            variancesAdjoint[i] = -Precisions[i] * T.MulAdd(PrecisionsAdjoint[i], Precisions[i], T.Of(0.5) * counts[i]);
        }
    }
}
