using System.Runtime.CompilerServices;
using Grid.Numerics.Simd;
using MathNet.Numerics.Distributions;
using static Grid.Numerics.Simd.LaneMath;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>
/// The standard normal law on lanes. The tail N(−|z|) is the density times Mills' ratio,
/// and that is a Chebyshev series in 1/(|z| + <see cref="Offset"/>), fitted once to the library's values.
/// </summary>
internal static class LaneNormal
{
    /// <summary>Beyond this the tail is below 1e-18, and the ratio is held.</summary>
    private const double Reach = 9;

    private const double Offset = 4;
    private const int Terms = 18;

    // t = Stretch/(|z| + Offset) − Shift runs from 1 at zero to −1 at the reach.
    private const double Stretch = 2 * Offset * (Reach + Offset) / Reach;
    private const double Shift = Stretch / Offset - 1;

    private static readonly double[] Series = FitSeries();

    /// <summary>N(z) and n(z), to about 1e-15.</summary>
    [MethodImpl(Inline)]
    public static T Distribution<T>(T z, out T density)
        where T : unmanaged, ILanes<T>
    {
        var t = T.Of(Stretch) / (Min(Max(z, -z), T.Of(Reach)) + T.Of(Offset)) - T.Of(Shift);

        // Clenshaw's recurrence.
        var (twice, last, before) = (t + t, default(T), default(T));
        for (var k = Terms - 1; k > 0; k--)
        {
            (last, before) = (T.MulAdd(twice, last, T.Of(Series[k]) - before), last);
        }

        // The cap keeps products of the density away from subnormal numbers, which are slow.
        density = T.Of(1 / Math.Sqrt(2 * Math.PI)) * Exp(T.Of(-0.5) * Min(z * z, T.Of(200)));
        var tail = density * T.MulAdd(t, last, T.Of(Series[0]) - before);
        return T.IfGreater(z, default, T.Of(1) - tail, tail);
    }

    private static double[] FitSeries()
    {
        var angles = Enumerable.Range(0, Terms).Select(node => Math.PI * (node + 0.5) / Terms).ToArray();
        static double Ratio(double angle)
        {
            var z = Stretch / (Math.Cos(angle) + Shift) - Offset;
            return Normal.CDF(0, 1, -z) / Normal.PDF(0, 1, z);
        }

        return [.. Enumerable.Range(0, Terms).Select(k => (k == 0 ? 1 : 2) * angles.Average(angle => Ratio(angle) * Math.Cos(k * angle)))];
    }
}
