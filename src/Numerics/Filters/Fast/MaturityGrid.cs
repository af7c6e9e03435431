using System.Runtime.CompilerServices;
using Grid.Numerics.Curves;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// Gives exp(−λτ) at every maturity from one exponential per distinct gap between maturities, by a chain of products.
/// A gap twice the one before it needs only a squaring, so the usual grids take a single exponential.
/// </summary>
internal sealed unsafe class MaturityGrid<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer<T> _memory = new();
    private readonly double[] _gaps;
    private readonly T* _steps;

    public MaturityGrid(double[] maturities)
    {
        var positive = maturities.Select(maturity => Math.Max(maturity, NelsonSiegel.ShortestMaturity)).ToArray();
        var gaps = positive.Select((maturity, i) => maturity - (i == 0 ? 0 : positive[i - 1])).ToArray();
        _gaps = [.. gaps.Distinct().Order()];
        GapOf = [.. gaps.Select(gap => Array.IndexOf(_gaps, gap))];
        _steps = _memory.Take(_gaps.Length);
        Maturities = _memory.Take(positive.Length);
        InverseMaturities = _memory.Take(positive.Length);
        for (var i = 0; i < positive.Length; i++)
        {
            Maturities[i] = T.Of(positive[i]);
            InverseMaturities[i] = T.Of(1 / positive[i]);
        }
    }

    /// <summary>The number of distinct gaps.</summary>
    public int Gaps => _gaps.Length;

    /// <summary>For each maturity, which gap leads to it from the one before.</summary>
    public int[] GapOf { get; }

    public T* Maturities { get; }

    public T* InverseMaturities { get; }

    /// <summary>expm1(a + b) from expm1(a) and expm1(b).</summary>
    [MethodImpl(Inline)]
    public static T Chain(T running, T step) => T.MulAdd(running, step + T.Of(1), step);

    /// <summary>Writes expm1(−rate·gap) for each of several rates, gap after gap.</summary>
    [MethodImpl(Hot)]
    public void Steps(T* rates, nint count, T* steps)
    {
        for (var g = 0; g < _gaps.Length; g++, steps += count)
        {
            var doubled = g > 0 && _gaps[g] == 2 * _gaps[g - 1];
            var gap = T.Of(-_gaps[g]);
            for (nint r = 0; r < count; r++)
            {
                steps[r] = doubled ? Chain(steps[r - count], steps[r - count]) : Expm1(rates[r] * gap);
            }
        }
    }

    /// <summary>The <see cref="Steps"/> of one rate, which hold until the next call.</summary>
    [MethodImpl(Inline)]
    public T* StepsAt(T* rate)
    {
        Steps(rate, 1, _steps);
        return _steps;
    }

    /// <summary>Writes E = exp(−λτ) and S = (1 − E)/(λτ).</summary>
    [MethodImpl(Hot)]
    public void Loadings(T* decay, T* fading, T* slope)
    {
        T* steps = StepsAt(decay),
            inverseMaturities = InverseMaturities;
        T scale = T.Of(-1) / *decay,
            running = default;
        foreach (var gap in GapOf)
        {
            running = Chain(running, steps[gap]);
            *slope++ = running * *inverseMaturities++ * scale;
            *fading++ = running + T.Of(1);
        }
    }
}
