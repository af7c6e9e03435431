using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The common shock as one more column Γ√h of Z. Its filtered value √h·δ drives the variance,
/// h(t+1) = γ₀ + (γ₁δ² + γ₂)·h(t) (Harvey, Ruiz and Sentana 1992; Djodikromo 2016, equation 26).
/// </summary>
internal sealed unsafe class LaneShock<T>(SystemLayout layout, int maturities, T* system, T* gradient)
    where T : unmanaged, ILanes<T>
{
    private readonly T* _loadings = system + layout.ShockLoadings;
    private readonly T* _terms = system + layout.Garch;
    private readonly T* _loadingsAdjoint = gradient + layout.ShockLoadings;
    private readonly T* _termsAdjoint = gradient + layout.Garch;

    public T InitialVariance => _terms[GarchTerm.Initial];

    /// <summary>
    /// The adjoint of the variance of the month last reversed. After the first month it is that of h(1), where it is kept.
    /// </summary>
    private ref T VarianceAdjoint => ref _termsAdjoint[GarchTerm.Initial];

    [MethodImpl(Hot)]
    public void WriteColumn(T variance, T* column, nint step = 1)
    {
        var deviation = T.Sqrt(variance);
        var loadings = _loadings;
        for (nint i = 0, n = maturities; i < n; i++, column += step)
        {
            *column = loadings[i] * deviation;
        }
    }

    [MethodImpl(Hot)]
    public T NextVariance(T variance, T shift) => T.MulAdd(Growth(shift), variance, _terms[GarchTerm.Constant]);

    /// <summary>Runs <see cref="NextVariance"/> backwards and returns the adjoint of δ.</summary>
    [MethodImpl(Hot)]
    public T ReverseVariance(T variance, T shift)
    {
        var scaled = VarianceAdjoint * variance;
        _termsAdjoint[GarchTerm.Constant] += VarianceAdjoint;
        _termsAdjoint[GarchTerm.Arch] += scaled * shift * shift;
        _termsAdjoint[GarchTerm.Garch] += scaled;
        VarianceAdjoint *= Growth(shift);
        return scaled * _terms[GarchTerm.Arch] * (shift + shift);
    }

    [MethodImpl(Hot)]
    public void ReverseColumn(T variance, T* columnAdjoint, nint step = 1)
    {
        T deviation = T.Sqrt(variance),
            deviationAdjoint = default;
        T* loadings = _loadings,
            loadingsAdjoint = _loadingsAdjoint;
        for (nint i = 0, n = maturities; i < n; i++, columnAdjoint += step)
        {
            deviationAdjoint = T.MulAdd(*columnAdjoint, loadings[i], deviationAdjoint);
            loadingsAdjoint[i] = T.MulAdd(*columnAdjoint, deviation, loadingsAdjoint[i]);
        }

        VarianceAdjoint += deviationAdjoint / (deviation + deviation);
    }

    [MethodImpl(Inline)]
    private T Growth(T shift) => T.MulAdd(_terms[GarchTerm.Arch] * shift, shift, _terms[GarchTerm.Garch]);
}
