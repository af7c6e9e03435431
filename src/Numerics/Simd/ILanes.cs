using System.Numerics;

namespace Grid.Numerics.Simd;

/// <summary>
/// A vector register that holds one number of each of several independent problems.
/// No operation mixes lanes, so a problem's result does not depend on its neighbours, to the last bit.
/// </summary>
internal interface ILanes<T>
    : IAdditionOperators<T, T, T>,
        ISubtractionOperators<T, T, T>,
        IMultiplyOperators<T, T, T>,
        IDivisionOperators<T, T, T>,
        IUnaryNegationOperators<T, T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Of(double value);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MulAdd(T a, T b, T c);

    static abstract T Sqrt(T x);

    static abstract T Log(T x);

    /// <summary>a &gt; b ? then : otherwise, lane by lane. A NaN selects <paramref name="otherwise"/>.</summary>
    static abstract T IfGreater(T a, T b, T then, T otherwise);

    /// <summary>Shifts the lowest twelve bits of each lane into the place of the sign and exponent.</summary>
    static abstract T LowBitsAsExponent(T x);
}
