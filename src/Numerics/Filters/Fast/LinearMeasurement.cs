using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>Fixed loadings Λ: expected = Λa and Z = ΛL.</summary>
internal sealed unsafe class LinearMeasurement<T> : Measurement<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int _states;
    private readonly LaneMatrix<T> _loadings;
    private readonly T* _loadingsAdjoint;
    private readonly T* _product;

    public LinearMeasurement(FilterShape shape, T* loadings, T* loadingsAdjoint)
        : base(shape.Maturities.Length)
    {
        _states = shape.States;
        _loadings = new(loadings, Maturities);
        _loadingsAdjoint = shape.FreeLoadings ? loadingsAdjoint : null;
        _product = Memory.Take(_states * _states);
    }

    public override int Columns => _states;

    [MethodImpl(Hot)]
    public override void Linearise(T* mean, T* root, T* expected, T* columns)
    {
        new LaneMatrix<T>(expected, 1).SetProduct(_loadings.Transposed, new(mean, 1), Maturities, _states, 1);
        new LaneMatrix<T>(columns, Maturities).SetProduct(new(root, 1, _states), _loadings, _states, _states, Maturities);
    }

    [MethodImpl(Hot)]
    public override void Reverse(T* mean, T* root, T* expectedAdjoint, T* columnsAdjoint, T* meanAdjoint, T* rootAdjoint)
    {
        new LaneMatrix<T>(_product, 1).SetProduct(_loadings, new(expectedAdjoint, 1), _states, Maturities, 1);
        AddScaled(meanAdjoint, T.Of(1), _product, _states);
        new LaneMatrix<T>(_product, _states).SetProduct(_loadings, new(columnsAdjoint, 1, Maturities), _states, Maturities, _states);
        AddScaled(rootAdjoint, T.Of(1), _product, _states * _states);

        // Λ̄ += expected̄·a′ + Z̄L′.
        for (nint j = 0; _loadingsAdjoint != null && j < _states; j++)
        {
            AddScaled(_loadingsAdjoint + j * Maturities, mean[j], expectedAdjoint, Maturities);
            for (nint m = 0; m <= j; m++)
            {
                AddScaled(_loadingsAdjoint + j * Maturities, root[j * _states + m], columnsAdjoint + m * Maturities, Maturities);
            }
        }
    }
}
