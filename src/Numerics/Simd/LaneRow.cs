using System.Runtime.CompilerServices;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Simd;

/// <summary>
/// A row of up to six lane values that stays in registers. The compiler drops whatever lies beyond its size,
/// so each operation is a few instructions without a loop. Matrices are row-major, and square unless a stride is given.
/// Fields are set under <c>if</c>: a conditional expression would make the compiler keep the row in memory.
/// </summary>
internal unsafe struct LaneRow<T, TSize>
    where T : unmanaged, ILanes<T>
    where TSize : struct, ISize
{
    private T _0;
    private T _1;
    private T _2;
    private T _3;
    private T _4;
    private T _5;

    [MethodImpl(Inline)]
    public LaneRow(T* source)
    {
        _0 = source[0];
        if (TSize.Value > 1)
        {
            _1 = source[1];
        }

        if (TSize.Value > 2)
        {
            _2 = source[2];
        }

        if (TSize.Value > 3)
        {
            _3 = source[3];
        }

        if (TSize.Value > 4)
        {
            _4 = source[4];
        }

        if (TSize.Value > 5)
        {
            _5 = source[5];
        }
    }

    /// <summary>factor·source.</summary>
    [MethodImpl(Inline)]
    public LaneRow(T factor, T* source)
    {
        _0 = factor * source[0];
        if (TSize.Value > 1)
        {
            _1 = factor * source[1];
        }

        if (TSize.Value > 2)
        {
            _2 = factor * source[2];
        }

        if (TSize.Value > 3)
        {
            _3 = factor * source[3];
        }

        if (TSize.Value > 4)
        {
            _4 = factor * source[4];
        }

        if (TSize.Value > 5)
        {
            _5 = factor * source[5];
        }
    }

    /// <summary>A row times the first rows of a matrix, as many as <typeparamref name="TInner"/> says.</summary>
    [MethodImpl(Inline)]
    public static LaneRow<T, TSize> Product<TInner>(T* row, T* matrix, nint stride)
        where TInner : struct, ISize
    {
        var sum = new LaneRow<T, TSize>(row[0], matrix);
        if (TInner.Value > 1)
        {
            sum.Add(row[1], matrix + stride);
        }

        if (TInner.Value > 2)
        {
            sum.Add(row[2], matrix + 2 * stride);
        }

        if (TInner.Value > 3)
        {
            sum.Add(row[3], matrix + 3 * stride);
        }

        if (TInner.Value > 4)
        {
            sum.Add(row[4], matrix + 4 * stride);
        }

        if (TInner.Value > 5)
        {
            sum.Add(row[5], matrix + 5 * stride);
        }

        return sum;
    }

    /// <summary>A row times a matrix.</summary>
    [MethodImpl(Inline)]
    public static LaneRow<T, TSize> Product(T* row, T* matrix) => Product<TSize>(row, matrix, TSize.Value);

    /// <summary>this += factor·source.</summary>
    [MethodImpl(Inline)]
    public void Add(T factor, T* source)
    {
        _0 = T.MulAdd(factor, source[0], _0);
        if (TSize.Value > 1)
        {
            _1 = T.MulAdd(factor, source[1], _1);
        }

        if (TSize.Value > 2)
        {
            _2 = T.MulAdd(factor, source[2], _2);
        }

        if (TSize.Value > 3)
        {
            _3 = T.MulAdd(factor, source[3], _3);
        }

        if (TSize.Value > 4)
        {
            _4 = T.MulAdd(factor, source[4], _4);
        }

        if (TSize.Value > 5)
        {
            _5 = T.MulAdd(factor, source[5], _5);
        }
    }

    [MethodImpl(Inline)]
    public void Scale(T factor)
    {
        _0 *= factor;
        if (TSize.Value > 1)
        {
            _1 *= factor;
        }

        if (TSize.Value > 2)
        {
            _2 *= factor;
        }

        if (TSize.Value > 3)
        {
            _3 *= factor;
        }

        if (TSize.Value > 4)
        {
            _4 *= factor;
        }

        if (TSize.Value > 5)
        {
            _5 *= factor;
        }
    }

    [MethodImpl(Inline)]
    public readonly T Dot(T* other)
    {
        var sum = _0 * other[0];
        sum = TSize.Value > 1 ? T.MulAdd(_1, other[1], sum) : sum;
        sum = TSize.Value > 2 ? T.MulAdd(_2, other[2], sum) : sum;
        sum = TSize.Value > 3 ? T.MulAdd(_3, other[3], sum) : sum;
        sum = TSize.Value > 4 ? T.MulAdd(_4, other[4], sum) : sum;
        return TSize.Value > 5 ? T.MulAdd(_5, other[5], sum) : sum;
    }

    /// <summary>target += factor·this.</summary>
    [MethodImpl(Inline)]
    public readonly void AddTo(T* target, T factor)
    {
        target[0] = T.MulAdd(_0, factor, target[0]);
        if (TSize.Value > 1)
        {
            target[1] = T.MulAdd(_1, factor, target[1]);
        }

        if (TSize.Value > 2)
        {
            target[2] = T.MulAdd(_2, factor, target[2]);
        }

        if (TSize.Value > 3)
        {
            target[3] = T.MulAdd(_3, factor, target[3]);
        }

        if (TSize.Value > 4)
        {
            target[4] = T.MulAdd(_4, factor, target[4]);
        }

        if (TSize.Value > 5)
        {
            target[5] = T.MulAdd(_5, factor, target[5]);
        }
    }

    /// <param name="step">The distance between the elements; a matrix's stride stores a column.</param>
    [MethodImpl(Inline)]
    public readonly void Store(T* target, nint step = 1)
    {
        target[0] = _0;
        if (TSize.Value > 1)
        {
            target[step] = _1;
        }

        if (TSize.Value > 2)
        {
            target[2 * step] = _2;
        }

        if (TSize.Value > 3)
        {
            target[3 * step] = _3;
        }

        if (TSize.Value > 4)
        {
            target[4 * step] = _4;
        }

        if (TSize.Value > 5)
        {
            target[5 * step] = _5;
        }
    }
}
