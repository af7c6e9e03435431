using System.Runtime.CompilerServices;
using Grid.Numerics.Curves;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>The update through a root of P, which serves any number of states, a singular P and real sigma points.</summary>
internal sealed unsafe class RootUpdate<T> : LaneUpdate<T>
    where T : unmanaged, ILanes<T>
{
    private const int Decay = NelsonSiegel.Factors;

    private readonly bool _nonlinear;
    private readonly Measurement<T> _measurement;
    private readonly InformationUpdate<T> _information;
    private readonly nint _states;
    private readonly int _shockOffset;
    private readonly T* _product;
    private readonly T* _rootAdjoint;
    private readonly T* _shiftAdjoint;

    public RootUpdate(FilterShape shape, T* system, T* gradient, LaneNoise<T> noise)
        : base(shape, system, gradient)
    {
        var layout = new SystemLayout(shape);
        (_states, _nonlinear) = (shape.States, shape.Kind != FilterKind.Kalman);
        _measurement = _nonlinear
            ? new UnscentedMeasurement<T>(shape)
            : new LinearMeasurement<T>(shape, system + layout.Loadings, gradient + layout.Loadings);
        Columns = _measurement.Columns + (shape.CommonShock ? 1 : 0);
        _shockOffset = _measurement.Columns * shape.Maturities.Length;
        _information = new(shape.Maturities.Length, Columns, noise);
        _product = Memory.Take(shape.States * shape.States);
        _rootAdjoint = Memory.Take(shape.States * shape.States);
        _shiftAdjoint = Memory.Take(Columns);
    }

    public override int Columns { get; }

    [MethodImpl(Hot)]
    public override T Filter(in FilterTape<T>.Entry entry, T* yields, T* predictedMean, T* predictedCovariance)
    {
        var d = _states;
        T* mean = entry.Mean,
            root = entry.Root,
            shift = entry.Shift;
        Copy(predictedMean, mean, d);
        if (_nonlinear)
        {
            entry.TruncationSlope = LaneTransition<T>.TruncateDecay(mean + Decay);
        }

        LaneCholesky.Factor(predictedCovariance, root, entry.InverseRootDiagonal, d);
        _measurement.Linearise(mean, root, _information.Expected, _information.Columns);
        Shock?.WriteColumn(entry.ShockVariance, _information.Columns + _shockOffset);
        var density = _information.Condition(yields, shift, entry.ShiftCovariance);

        // x = a + Lδ and V = LSL′.
        for (nint j = 0; j < d; j++)
        {
            entry.State[j] = mean[j] + Dot(root + j * d, shift, j + 1);
        }

        new LaneMatrix<T>(_product, d).SetProduct(new(root, d), new(entry.ShiftCovariance, Columns), d, d, d);
        new LaneMatrix<T>(entry.Covariance, d).SetProduct(new(_product, d), new(root, 1, d), d, d, d);
        return density;
    }

    [MethodImpl(Hot)]
    public override void Reverse(in FilterTape<T>.Entry entry, T* yields, T weight, T* meanAdjoint, T* covarianceAdjoint)
    {
        var d = _states;
        var root = new LaneMatrix<T>(entry.Root, d);

        // δ̄ = L′x̄, S̄ = L′V̄L (in place of V̄) and L̄ = x̄δ′ + 2V̄LS.
        new LaneMatrix<T>(_shiftAdjoint, 1).SetProduct(root.Transposed, new(meanAdjoint, 1), d, d, 1);
        new LaneMatrix<T>(_product, d).SetProduct(new(covarianceAdjoint, d), root, d, d, d);
        new LaneMatrix<T>(covarianceAdjoint, d).SetProduct(root.Transposed, new(_product, d), d, d, d);
        new LaneMatrix<T>(_rootAdjoint, d).SetProduct(new(_product, d), new(entry.ShiftCovariance, Columns), d, d, d);
        for (nint j = 0; j < d; j++)
        {
            for (nint m = 0; m <= j; m++)
            {
                _rootAdjoint[j * d + m] = T.MulAdd(meanAdjoint[j], entry.Shift[m], _rootAdjoint[j * d + m] * T.Of(2));
            }
        }

        if (Shock is not null)
        {
            _shiftAdjoint[Columns - 1] = Shock.ReverseVariance(entry.ShockVariance, entry.Shift[Columns - 1]);
        }

        _measurement.Relinearise(entry.Mean, entry.Root, _information.Expected, _information.Columns);
        Shock?.WriteColumn(entry.ShockVariance, _information.Columns + _shockOffset);
        _information.Reverse(yields, weight, entry.Shift, entry.ShiftCovariance, _shiftAdjoint, covarianceAdjoint, d);
        Shock?.ReverseColumn(entry.ShockVariance, _information.ColumnsAdjoint + _shockOffset);
        _measurement.Reverse(entry.Mean, entry.Root, _information.ExpectedAdjoint, _information.ColumnsAdjoint, meanAdjoint, _rootAdjoint);
        LaneCholesky.Reverse(entry.Root, entry.InverseRootDiagonal, _rootAdjoint, covarianceAdjoint, d);
        if (_nonlinear)
        {
            meanAdjoint[Decay] *= entry.TruncationSlope;
        }
    }
}
