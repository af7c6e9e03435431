using System.Runtime.CompilerServices;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Simd;

/// <summary>A view of a small matrix of lanes. Transposing only swaps the strides.</summary>
internal readonly unsafe struct LaneMatrix<T>(T* start, nint rowStride, nint columnStride = 1)
    where T : unmanaged, ILanes<T>
{
    // Strides are kept in bytes, which the processor can add without scaling.
    private readonly byte* _start = (byte*)start;
    private readonly nint _down = rowStride * sizeof(T);
    private readonly nint _across = columnStride * sizeof(T);

    public LaneMatrix<T> Transposed => new((T*)_start, _across / sizeof(T), _down / sizeof(T));

    /// <summary>
    /// this (rows × columns) = a (rows × inner) · b (inner × columns), in blocks of up to 4 × 3 that stay in registers.
    /// With <paramref name="lowerOnly"/>, blocks that lie wholly above the diagonal are skipped.
    /// </summary>
    [MethodImpl(Inline)]
    public void SetProduct(in LaneMatrix<T> a, in LaneMatrix<T> b, nint rows, nint inner, nint columns, bool lowerOnly = false)
    {
        // Most products are of four states, and choosing their blocks would take as long as multiplying them.
        if (rows == 4 && columns == 4)
        {
            SetBlocks<Four, Two>(_start, a, a._start, b, b._start, inner, 4);
        }
        else if (rows == 4 && columns == 1)
        {
            SetBlocks<Four, One>(_start, a, a._start, b, b._start, inner, 1);
        }
        else
        {
            SetAnyProduct(a, b, rows, inner, columns, lowerOnly);
        }
    }

    [MethodImpl(Hot)]
    private void SetAnyProduct(in LaneMatrix<T> a, in LaneMatrix<T> b, nint rows, nint inner, nint columns, bool lowerOnly)
    {
        for (nint row = 0; row < rows;)
        {
            var left = rows - row;
            var height =
                left < 3 ? left
                : left is 3 or 5 or 6 or 9 ? 3
                : 4;
            var width = lowerOnly ? row + height : columns;
            switch (height)
            {
                case 4:
                    SetRows<Four>(a, b, row, inner, width);
                    break;
                case 3:
                    SetRows<Three>(a, b, row, inner, width);
                    break;
                case 2:
                    SetRows<Two>(a, b, row, inner, width);
                    break;
                default:
                    SetRows<One>(a, b, row, inner, width);
                    break;
            }

            row += height;
        }
    }

    [MethodImpl(Inline)]
    private void SetRows<TRows>(in LaneMatrix<T> a, in LaneMatrix<T> b, nint row, nint inner, nint columns)
        where TRows : struct, ISize
    {
        byte* target = _start + row * _down,
            left = a._start + row * a._down;
        var column = columns - columns % 3;
        if (column > 0)
        {
            SetBlocks<TRows, Three>(target, a, left, b, b._start, inner, column);
        }

        if (columns - column == 2)
        {
            SetBlocks<TRows, Two>(target + column * _across, a, left, b, b._start + column * b._across, inner, 2);
        }
        else if (columns - column == 1)
        {
            SetBlocks<TRows, One>(target + column * _across, a, left, b, b._start + column * b._across, inner, 1);
        }
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void SetBlocks<TRows, TColumns>(
        byte* target,
        in LaneMatrix<T> a,
        byte* firstLeft,
        in LaneMatrix<T> b,
        byte* firstRight,
        nint inner,
        nint columns
    )
        where TRows : struct, ISize
        where TColumns : struct, ISize
    {
        nint leftDown = a._down,
            leftAcross = a._across,
            rightDown = b._down,
            rightAcross = b._across;
        for (; columns > 0; columns -= TColumns.Value, target += TColumns.Value * _across, firstRight += TColumns.Value * rightAcross)
        {
            Sums<TColumns> first = default,
                second = default,
                third = default,
                fourth = default;
            byte* left = firstLeft,
                right = firstRight;
            for (var remaining = inner; remaining > 0; remaining--, left += leftAcross, right += rightDown)
            {
                var x = *(T*)right;
                var y = TColumns.Value > 1 ? *(T*)(right + rightAcross) : default;
                var z = TColumns.Value > 2 ? *(T*)(right + 2 * rightAcross) : default;
                first.Add(*(T*)left, x, y, z);
                if (TRows.Value > 1)
                {
                    second.Add(*(T*)(left + leftDown), x, y, z);
                }

                if (TRows.Value > 2)
                {
                    third.Add(*(T*)(left + 2 * leftDown), x, y, z);
                }

                if (TRows.Value > 3)
                {
                    fourth.Add(*(T*)(left + 3 * leftDown), x, y, z);
                }
            }

            first.Store(target, _across);
            if (TRows.Value > 1)
            {
                second.Store(target + _down, _across);
            }

            if (TRows.Value > 2)
            {
                third.Store(target + 2 * _down, _across);
            }

            if (TRows.Value > 3)
            {
                fourth.Store(target + 3 * _down, _across);
            }
        }
    }

    /// <summary>One row of a block.</summary>
    private struct Sums<TColumns>
        where TColumns : struct, ISize
    {
        private T _x;
        private T _y;
        private T _z;

        [MethodImpl(Inline)]
        public void Add(T factor, T x, T y, T z)
        {
            _x = T.MulAdd(factor, x, _x);
            if (TColumns.Value > 1)
            {
                _y = T.MulAdd(factor, y, _y);
            }

            if (TColumns.Value > 2)
            {
                _z = T.MulAdd(factor, z, _z);
            }
        }

        [MethodImpl(Inline)]
        public readonly void Store(byte* target, nint across)
        {
            *(T*)target = _x;
            if (TColumns.Value > 1)
            {
                *(T*)(target + across) = _y;
            }

            if (TColumns.Value > 2)
            {
                *(T*)(target + 2 * across) = _z;
            }
        }
    }
}
