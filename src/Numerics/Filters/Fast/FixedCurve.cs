using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Filters.Fast;

/// <summary>Loadings Λ that are no parameters: expected = Λa and H = Λ.</summary>
/// <param name="loadings">One row per state.</param>
internal sealed unsafe class FixedCurve<T, TStates>(FilterShape shape, T* loadings)
    : LaneCurve<T>(shape.Maturities.Length, shape.AugmentedStates)
    where T : unmanaged, ILanes<T>
    where TStates : struct, ISize
{
    [MethodImpl(Hot)]
    public override void Expand(in FilterTape<T>.Entry entry)
    {
        var mean = new LaneRow<T, TStates>(entry.Mean);
        T* source = loadings,
            expected = Expected,
            row = Rows;
        for (nint i = 0, n = Maturities, columns = Columns; i < n; i++, row += columns)
        {
            for (var j = 0; j < TStates.Value; j++)
            {
                row[j] = source[j * n + i];
            }

            expected[i] = mean.Dot(row);
        }
    }

    [MethodImpl(Hot)]
    public override void Reverse(in FilterTape<T>.Entry entry, T* meanAdjoint, T* covarianceAdjoint)
    {
        var sum = new LaneRow<T, TStates>(meanAdjoint);
        T* expectedAdjoint = ExpectedAdjoint,
            row = Rows;
        for (nint i = 0, n = Maturities, columns = Columns; i < n; i++, row += columns)
        {
            sum.Add(expectedAdjoint[i], row);
        }

        sum.Store(meanAdjoint);
    }
}
