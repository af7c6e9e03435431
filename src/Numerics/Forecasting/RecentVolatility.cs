using System.Runtime.CompilerServices;
using Grid.Numerics.Algebra;

namespace Grid.Numerics.Forecasting;

/// <summary>Averages of one yield's absolute monthly changes, each as known in its month. They are NaN before the first change.</summary>
/// <param name="Cleaned">The yields, with each lone spike replaced by its neighbours' midpoint. That needs the month after it.</param>
internal sealed record RecentVolatility(double[] Cleaned, double[] Fast, double[] Slow)
{
    /// <summary>A tenth of a basis point: a yield that has stood still may move again.</summary>
    public const double Least = 1e-3;

    /// <summary>A spike leaves and returns by this many typical changes, and by four times the distance between its neighbours.</summary>
    public const double SpikeSize = 8;

    /// <summary>The typical change before any has been seen.</summary>
    public const double FirstGuess = 0.25;

    private const double FastMonths = 6;
    private const double SlowMonths = 48;

    /// <summary>A spike counts in its own month, when nobody can tell it from a real move, and is forgotten in the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RecentVolatility Of(double[] yields)
    {
        var (cleaned, fastPath, slowPath) = ((double[])yields.Clone(), new double[yields.Length], new double[yields.Length]);
        var (fast, slow) = (new MovingAverage(FastMonths), new MovingAverage(SlowMonths));
        fastPath[0] = slowPath[0] = double.NaN;
        var before = double.NaN;
        for (var t = 1; t < yields.Length; t++)
        {
            if (t >= 2)
            {
                var typical = double.IsNaN(fast.Value) ? FirstGuess : Math.Max(fast.Value, slow.Value) + Least;
                var after = yields[t];
                before = double.IsNaN(cleaned[t - 2]) ? before : cleaned[t - 2];
                var jump = Math.Min(Math.Abs(cleaned[t - 1] - before), Math.Abs(cleaned[t - 1] - after));
                if (jump > SpikeSize * typical && jump > 4 * Math.Abs(after - before))
                {
                    // After a gap it becomes part of the gap.
                    cleaned[t - 1] = (cleaned[t - 2] + after) / 2;
                }

                // A first quote has no month before it to return to, so the two after it must agree against it.
                var isFirst = t == 2 || double.IsNaN(yields[t - 3]);
                var leap = Math.Abs(cleaned[t - 1] - cleaned[t - 2]);
                if (isFirst && leap > SpikeSize * typical && leap > 4 * Math.Abs(after - cleaned[t - 1]))
                {
                    cleaned[t - 2] = double.NaN;
                }

                var settled = Math.Abs(cleaned[t - 1] - cleaned[t - 2]);
                (fast, slow) = (fast.With(settled), slow.With(settled));
            }

            var latest = Math.Abs(yields[t] - cleaned[t - 1]);
            (fastPath[t], slowPath[t]) = (fast.With(latest).Value, slow.With(latest).Value);
        }

        return new(cleaned, fastPath, slowPath);
    }

    /// <summary>The typical absolute change in a month.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Blend(int month, double fastShare = 0.5) => double.Lerp(Slow[month], Fast[month], fastShare) + Least;
}
