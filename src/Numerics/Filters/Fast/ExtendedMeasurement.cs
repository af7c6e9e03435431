using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>
/// The tangent of the curve level + A·S − B·E, where A = slope + curvature and B = curvature:
/// Z = JL with J = [1, S, S − E, A·S′ − B·E′], S′ = (E − S)/λ and E′ = −τE.
/// </summary>
internal sealed unsafe class ExtendedMeasurement<T> : Measurement<T>
    where T : unmanaged, ILanes<T>
{
    private const int States = 4;
    private readonly MaturityGrid<T> _grid;
    private readonly T* _fading;
    private readonly T* _jacobian;
    private readonly T* _product;

    public ExtendedMeasurement(FilterShape shape)
        : base(shape.Maturities.Length)
    {
        _grid = new(shape.Maturities);
        _fading = Memory.Take(shape.Maturities.Length);
        _jacobian = Memory.Take(States * shape.Maturities.Length);
        _product = Memory.Take(States * States);
        new Span<T>(_jacobian, shape.Maturities.Length).Fill(T.Of(1));
    }

    public override int Columns => States;

    [MethodImpl(Hot)]
    public override void Linearise(T* mean, T* root, T* expected, T* columns)
    {
        var n = Maturities;
        T* slope = _jacobian + n,
            fading = _fading,
            maturities = _grid.Maturities;
        _grid.Loadings(mean + 3, fading, slope);
        var pull = -(mean[1] + mean[2]) / mean[3];
        for (nint i = 0; i < n; i++)
        {
            var level = slope[i];
            var curvature = slope[n + i] = level - fading[i];
            var byDecay = slope[2 * n + i] = T.MulAdd(pull, curvature, mean[2] * maturities[i] * fading[i]);
            expected[i] = T.MulAdd(mean[2], curvature, T.MulAdd(mean[1], level, mean[0]));
            columns[i] = T.MulAdd(root[12], byDecay, T.MulAdd(root[8], curvature, T.MulAdd(root[4], level, root[0])));
            columns[n + i] = T.MulAdd(root[13], byDecay, T.MulAdd(root[9], curvature, root[5] * level));
            columns[2 * n + i] = T.MulAdd(root[14], byDecay, root[10] * curvature);
            columns[3 * n + i] = root[15] * byDecay;
        }
    }

    [MethodImpl(Hot)]
    public override void Reverse(T* mean, T* root, T* expectedAdjoint, T* columnsAdjoint, T* meanAdjoint, T* rootAdjoint)
    {
        var jacobian = new LaneMatrix<T>(_jacobian, Maturities);
        new LaneMatrix<T>(_product, 1).SetProduct(jacobian, new(expectedAdjoint, 1), States, Maturities, 1);
        AddScaled(meanAdjoint, T.Of(1), _product, States);
        new LaneMatrix<T>(_product, States).SetProduct(jacobian, new(columnsAdjoint, 1, Maturities), States, Maturities, States);
        AddScaled(rootAdjoint, T.Of(1), _product, States * States);
        ReverseJacobian(mean, root, columnsAdjoint, meanAdjoint);
    }

    /// <summary>The Jacobian moves with the state too, by S″ = (E′ − 2S′)/λ and E″ = −τE′.</summary>
    [MethodImpl(Hot)]
    private void ReverseJacobian(T* mean, T* root, T* columnsAdjoint, T* meanAdjoint)
    {
        var n = Maturities;
        var scale = T.Of(-1) / mean[3];
        T* curvature = _jacobian + 2 * n,
            maturities = _grid.Maturities;
        T byLoadings = default,
            withSlope = default,
            withFading = default,
            withFadingTwice = default;
        for (nint i = 0; i < n; i++)
        {
            T z0 = columnsAdjoint[i],
                z1 = columnsAdjoint[n + i],
                z2 = columnsAdjoint[2 * n + i],
                z3 = columnsAdjoint[3 * n + i];
            var slopeAdjoint = T.MulAdd(z1, root[5], z0 * root[4]);
            var curvatureAdjoint = T.MulAdd(z2, root[10], T.MulAdd(z1, root[9], z0 * root[8]));
            var decayAdjoint = T.MulAdd(z3, root[15], T.MulAdd(z2, root[14], T.MulAdd(z1, root[13], z0 * root[12])));
            var slopeRate = curvature[i] * scale;
            var fadingRate = maturities[i] * _fading[i];
            byLoadings = T.MulAdd(slopeAdjoint + curvatureAdjoint, slopeRate, T.MulAdd(curvatureAdjoint, fadingRate, byLoadings));
            withSlope = T.MulAdd(decayAdjoint, slopeRate, withSlope);
            withFading = T.MulAdd(decayAdjoint, fadingRate, withFading);
            withFadingTwice = T.MulAdd(decayAdjoint * maturities[i], fadingRate, withFadingTwice);
        }

        meanAdjoint[1] += withSlope;
        meanAdjoint[2] += withSlope + withFading;
        meanAdjoint[3] += byLoadings + (mean[1] + mean[2]) * scale * (withFading + withSlope + withSlope) - mean[2] * withFadingTwice;
    }
}
