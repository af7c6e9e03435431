using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>A vector of three states in each lane, small enough to stay in registers.</summary>
internal readonly record struct LaneTriple<T>(T X, T Y, T Z)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(Inline)]
    public static LaneTriple<T> operator +(in LaneTriple<T> a, in LaneTriple<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Inline)]
    public static LaneTriple<T> operator *(T factor, in LaneTriple<T> a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    [MethodImpl(Inline)]
    public T Dot(in LaneTriple<T> other) => T.MulAdd(X, other.X, T.MulAdd(Y, other.Y, Z * other.Z));

    /// <summary>this + factor·other.</summary>
    [MethodImpl(Inline)]
    public LaneTriple<T> Plus(T factor, in LaneTriple<T> other) =>
        new(T.MulAdd(factor, other.X, X), T.MulAdd(factor, other.Y, Y), T.MulAdd(factor, other.Z, Z));
}

/// <summary>A 3 × 3 matrix in each lane, by its rows.</summary>
internal readonly record struct LaneSquare<T>(LaneTriple<T> X, LaneTriple<T> Y, LaneTriple<T> Z)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(Inline)]
    public static LaneSquare<T> operator +(in LaneSquare<T> a, in LaneSquare<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Inline)]
    public static LaneTriple<T> operator *(in LaneSquare<T> a, in LaneTriple<T> b) => new(a.X.Dot(b), a.Y.Dot(b), a.Z.Dot(b));

    /// <summary>this·other′.</summary>
    [MethodImpl(Inline)]
    public LaneSquare<T> TimesTransposed(in LaneSquare<T> other) => new(other * X, other * Y, other * Z);

    [MethodImpl(Inline)]
    public LaneSquare<T> Transposed() => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    /// <summary>this + ab′.</summary>
    [MethodImpl(Inline)]
    public LaneSquare<T> PlusOuter(in LaneTriple<T> a, in LaneTriple<T> b) => new(X.Plus(a.X, b), Y.Plus(a.Y, b), Z.Plus(a.Z, b));

    /// <summary>The symmetric matrix with this lower triangle. The compiler then drops the work on the upper one.</summary>
    [MethodImpl(Inline)]
    public LaneSquare<T> Mirrored() => new(new(X.X, Y.X, Z.X), new(Y.X, Y.Y, Z.Y), Z);
}
