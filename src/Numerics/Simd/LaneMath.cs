using System.Runtime.CompilerServices;

namespace Grid.Numerics.Simd;

/// <summary>Elementary functions and vector operations on lanes.</summary>
internal static unsafe class LaneMath
{
    /// <summary>For the loops of a filter: compiled fully at the first call, since a short run ends before the runtime would.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>One lane of a value, as a plain number.</summary>
    [MethodImpl(Inline)]
    public static ref double Lane<T>(T* value, int lane)
        where T : unmanaged => ref ((double*)value)[lane];

    /// <summary>Whether any lane is above zero.</summary>
    [MethodImpl(Inline)]
    public static bool Any<T>(T flags)
        where T : unmanaged, ILanes<T>
    {
        var any = false;
        for (var lane = 0; lane < T.Count; lane++)
        {
            any |= Lane(&flags, lane) > 0;
        }

        return any;
    }

    [MethodImpl(Inline)]
    public static T Max<T>(T a, T b)
        where T : unmanaged, ILanes<T> => T.IfGreater(b, a, b, a);

    [MethodImpl(Inline)]
    public static T Min<T>(T a, T b)
        where T : unmanaged, ILanes<T> => T.IfGreater(a, b, b, a);

    /// <summary>exp(x) − 1 to a few units in the last place, also near zero. Arguments saturate at ±700.</summary>
    [MethodImpl(Inline)]
    public static T Expm1<T>(T x)
        where T : unmanaged, ILanes<T> => Exp(x, less: T.Of(1));

    /// <summary>exp(x) − less, rounded once.</summary>
    [MethodImpl(Inline)]
    public static T Exp<T>(T x, T less = default)
        where T : unmanaged, ILanes<T>
    {
        // x = n·ln 2 + r with |r| ≤ ln 2 / 2. Adding 1.5·2⁵² rounds to a whole number, and 1023 is the exponent's bias.
        var rounder = T.Of(6755399441055744.0 + 1023);
        x = Min(Max(x, T.Of(-700)), T.Of(700));
        var biased = T.MulAdd(x, T.Of(1.4426950408889634), rounder);
        var n = biased - rounder;
        var r = T.MulAdd(n, T.Of(-1.9082149292705877e-10), T.MulAdd(n, T.Of(-0.6931471803691238), x));

        // The Taylor series to r¹³, with even and odd powers in two chains that run side by side.
        var square = r * r;
        var even = T.MulAdd(square, T.Of(1.0 / 479001600), T.Of(1.0 / 3628800));
        var odd = T.MulAdd(square, T.Of(1.0 / 6227020800), T.Of(1.0 / 39916800));
        even = T.MulAdd(square, T.MulAdd(square, even, T.Of(1.0 / 40320)), T.Of(1.0 / 720));
        odd = T.MulAdd(square, T.MulAdd(square, odd, T.Of(1.0 / 362880)), T.Of(1.0 / 5040));
        even = T.MulAdd(square, T.MulAdd(square, even, T.Of(1.0 / 24)), T.Of(1.0 / 2));
        odd = T.MulAdd(square, T.MulAdd(square, odd, T.Of(1.0 / 120)), T.Of(1.0 / 6));
        var series = T.MulAdd(square, T.MulAdd(r, odd, even), r);
        var power = T.LowBitsAsExponent(biased);
        return T.MulAdd(power, series, power - less);
    }

    [MethodImpl(Inline)]
    public static T Dot<T>(T* a, T* b, nint count)
        where T : unmanaged, ILanes<T>
    {
        T sum = default;
        for (nint i = 0; i < count; i++)
        {
            sum = T.MulAdd(a[i], b[i], sum);
        }

        return sum;
    }

    /// <summary>target += factor·source.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled<T>(T* target, T factor, T* source, nint count)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < count; i++)
        {
            target[i] = T.MulAdd(factor, source[i], target[i]);
        }
    }

    [MethodImpl(Inline)]
    public static void Copy<T>(T* source, T* target, nint count)
        where T : unmanaged
    {
        for (nint i = 0; i < count; i++)
        {
            target[i] = source[i];
        }
    }

    [MethodImpl(Inline)]
    public static void Clear<T>(T* target, nint count)
        where T : unmanaged
    {
        for (nint i = 0; i < count; i++)
        {
            target[i] = default;
        }
    }
}
