using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Simd;

namespace Grid.Benchmarks;

/// <summary>One lane that counts its arithmetic. A multiply-add, a division and a logarithm each count as one operation.</summary>
internal readonly struct CountingLanes(double value) : ILanes<CountingLanes>
{
    private static long _operations;

    private readonly double _value = value;

    public static int Count => 1;

    public static long Operations(FilterPass pass)
    {
        var filter = LaneFilter<CountingLanes>.For(pass.System.Shape);
        _operations = 0;
        filter.Run([pass]);
        return _operations;
    }

    public static CountingLanes Of(double value) => new(value);

    public static CountingLanes MulAdd(CountingLanes a, CountingLanes b, CountingLanes c) => Counted(a._value * b._value + c._value);

    public static CountingLanes Sqrt(CountingLanes x) => Counted(Math.Sqrt(x._value));

    public static CountingLanes Log(CountingLanes x) => Counted(Math.Log(x._value));

    public static CountingLanes IfGreater(CountingLanes a, CountingLanes b, CountingLanes then, CountingLanes otherwise) =>
        Counted(a._value > b._value ? then._value : otherwise._value);

    public static CountingLanes LowBitsAsExponent(CountingLanes x) =>
        Counted(BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x._value) << 52));

    public static CountingLanes operator +(CountingLanes a, CountingLanes b) => Counted(a._value + b._value);

    public static CountingLanes operator -(CountingLanes a, CountingLanes b) => Counted(a._value - b._value);

    public static CountingLanes operator *(CountingLanes a, CountingLanes b) => Counted(a._value * b._value);

    public static CountingLanes operator /(CountingLanes a, CountingLanes b) => Counted(a._value / b._value);

    public static CountingLanes operator -(CountingLanes a) => Counted(-a._value);

    private static CountingLanes Counted(double result)
    {
        _operations++;
        return new(result);
    }
}
