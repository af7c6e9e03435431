using System.Numerics;
using System.Runtime.CompilerServices;

namespace Grid.Numerics.Simd;

/// <summary>As many lanes as the runtime prefers: four with AVX2, two on Arm or without vector instructions.</summary>
internal readonly struct PortableLanes(Vector<double> value) : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector<double> _value = value;

    public static int Count => Vector<double>.Count;

    [MethodImpl(Inline)]
    public static PortableLanes Of(double value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static PortableLanes MulAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(Inline)]
    public static PortableLanes Sqrt(PortableLanes x) => new(Vector.SquareRoot(x._value));

    public static PortableLanes Log(PortableLanes x) => new(Vector.Log(x._value));

    [MethodImpl(Inline)]
    public static PortableLanes IfGreater(PortableLanes a, PortableLanes b, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan<double>(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(Inline)]
    public static PortableLanes LowBitsAsExponent(PortableLanes x) => new(x._value << 52);

    [MethodImpl(Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a._value + b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a._value - b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a._value * b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a._value / b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a) => new(-a._value);
}
