using System.Runtime.CompilerServices;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Simd;

/// <summary>The factorisation P = LL′ of small row-major matrices of lanes, and what follows from it.</summary>
internal static unsafe class LaneCholesky
{
    /// <summary>A pivot below this share of its diagonal element is rounding noise: that direction has no variance.</summary>
    public const double SingularPivot = 1e-14;

    /// <summary>Reads the lower triangle of P and writes all of L, with a zero column for each singular direction.</summary>
    [MethodImpl(Hot)]
    public static void Factor<T>(T* matrix, T* root, T* inverseDiagonal, nint size)
        where T : unmanaged, ILanes<T>
    {
        for (nint j = 0; j < size; j++)
        {
            var row = root + j * size;
            var diagonal = matrix[j * size + j];
            var pivot = diagonal - Dot(row, row, j);
            var inverse = T.IfGreater(pivot, diagonal * T.Of(SingularPivot), T.Of(1) / T.Sqrt(pivot), default);
            inverseDiagonal[j] = inverse;
            row[j] = pivot * inverse;
            for (var i = j + 1; i < size; i++)
            {
                root[i * size + j] = (matrix[i * size + j] - Dot(root + i * size, row, j)) * inverse;
                row[i] = default;
            }
        }
    }

    /// <summary>Runs <see cref="Factor"/> backwards: turns the adjoint of L, which it consumes, into the symmetric adjoint of P.</summary>
    [MethodImpl(Hot)]
    public static void Reverse<T>(T* root, T* inverseDiagonal, T* rootAdjoint, T* matrixAdjoint, nint size)
        where T : unmanaged, ILanes<T>
    {
        for (var j = size - 1; j >= 0; j--)
        {
            var diagonalAdjoint = rootAdjoint[j * size + j];
            for (var i = size - 1; i > j; i--)
            {
                var share = rootAdjoint[i * size + j] * inverseDiagonal[j];
                matrixAdjoint[i * size + j] = matrixAdjoint[j * size + i] = share * T.Of(0.5);
                diagonalAdjoint -= share * root[i * size + j];
                AddScaled(rootAdjoint + i * size, -share, root + j * size, j);
                AddScaled(rootAdjoint + j * size, -share, root + i * size, j);
            }

            var pivotAdjoint = diagonalAdjoint * inverseDiagonal[j];
            matrixAdjoint[j * size + j] = pivotAdjoint * T.Of(0.5);
            AddScaled(rootAdjoint + j * size, -pivotAdjoint, root + j * size, j);
        }
    }

    /// <summary>Overwrites b with P⁻¹b.</summary>
    [MethodImpl(Hot)]
    public static void Solve<T>(T* root, T* inverseDiagonal, T* vector, nint size)
        where T : unmanaged, ILanes<T>
    {
        for (nint j = 0; j < size; j++)
        {
            vector[j] = (vector[j] - Dot(root + j * size, vector, j)) * inverseDiagonal[j];
        }

        for (var j = size - 1; j >= 0; j--)
        {
            vector[j] *= inverseDiagonal[j];
            AddScaled(vector, -vector[j], root + j * size, j);
        }
    }

    /// <summary>Writes L⁻¹, row after row.</summary>
    [MethodImpl(Hot)]
    public static void InvertFactor<T>(T* root, T* inverseDiagonal, T* inverse, nint size)
        where T : unmanaged, ILanes<T>
    {
        for (nint j = 0; j < size; j++)
        {
            var row = inverse + j * size;
            Clear(row, size);
            row[j] = inverseDiagonal[j];
            for (nint m = 0; m < j; m++)
            {
                AddScaled(row, -root[j * size + m] * inverseDiagonal[j], inverse + m * size, m + 1);
            }
        }
    }

    /// <summary>Writes P⁻¹ from the last row up, by L′P⁻¹ = L⁻¹, whose strict upper triangle is zero.</summary>
    [MethodImpl(Hot)]
    public static void Invert<T>(T* root, T* inverseDiagonal, T* inverse, nint size)
        where T : unmanaged, ILanes<T>
    {
        for (var j = size - 1; j >= 0; j--)
        {
            for (var i = size - 1; i >= j; i--)
            {
                var sum = i == j ? -inverseDiagonal[j] : default;
                var row = inverse + i * size;
                for (var m = j + 1; m < size; m++)
                {
                    sum = T.MulAdd(root[m * size + j], row[m], sum);
                }

                row[j] = inverse[j * size + i] = -sum * inverseDiagonal[j];
            }
        }
    }
}
