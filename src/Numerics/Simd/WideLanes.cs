using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Grid.Numerics.Simd;

/// <summary>Eight lanes, for processors with AVX-512.</summary>
internal readonly struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector512<double> _value = value;

    /// <summary>
    /// On Skylake and Cascade Lake the runtime advises against 512 bits, which lower the clock. The filters still gain from them.
    /// </summary>
    public static bool IsSupported => Avx512F.IsSupported;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(Inline)]
    public static WideLanes Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes MulAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(Inline)]
    public static WideLanes Sqrt(WideLanes x) => new(Vector512.Sqrt(x._value));

    public static WideLanes Log(WideLanes x) => new(Vector512.Log(x._value));

    [MethodImpl(Inline)]
    public static WideLanes IfGreater(WideLanes a, WideLanes b, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(Inline)]
    public static WideLanes LowBitsAsExponent(WideLanes x) => new(x._value << 52);

    [MethodImpl(Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a._value + b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a._value - b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a._value * b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a._value / b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a) => new(-a._value);
}
