using System.Runtime.CompilerServices;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Simd;

/// <summary>Gauss-Jordan elimination of a small positive definite matrix of lanes (Goodnight 1979), which needs no square roots.</summary>
internal static unsafe class LaneSweep
{
    /// <summary>Overwrites A with A⁻¹, and b, unless it is null, with A⁻¹b. Returns |A|, or NaN if A is not positive definite.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public static T Invert<T, TSize>(T* matrix, T* vector)
        where T : unmanaged, ILanes<T>
        where TSize : struct, ISize
    {
        var determinant = T.Of(1);
        var pivotRow = matrix;
        for (nint j = 0; j < TSize.Value; j++, pivotRow += TSize.Value)
        {
            var pivot = pivotRow[j];
            var inverse = T.Of(1) / pivot;
            determinant *= T.IfGreater(pivot, default, pivot, T.Of(double.NaN));
            pivotRow[j] = T.Of(1);
            var scaled = new LaneRow<T, TSize>(inverse, pivotRow);
            var solved = vector == null ? default : vector[j] * inverse;

            // The pivot's own row is swept with the others, and then replaced.
            var row = matrix;
            for (nint i = 0; i < TSize.Value; i++, row += TSize.Value)
            {
                var factor = -row[j];
                row[j] = default;
                scaled.AddTo(row, factor);
                if (vector != null)
                {
                    vector[i] = T.MulAdd(factor, solved, vector[i]);
                }
            }

            scaled.Store(pivotRow);
            if (vector != null)
            {
                vector[j] = solved;
            }
        }

        return determinant;
    }
}
