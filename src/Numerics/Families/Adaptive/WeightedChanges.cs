using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Grid.Numerics.Forecasting;

namespace Grid.Numerics.Families.Adaptive;

/// <summary>
/// One yield's changes over a horizon, each weighted by one over the variance at its start. That variance is near zero after a flat
/// spell, so the weights are bounded in three ways: by a warm-up, by the change that followed, and by their share of the sums.
/// </summary>
internal sealed class WeightedChanges
{
    /// <summary>The moving averages need this many months to settle, from the first in which the yield moves.</summary>
    private const int WarmUp = 12;

    /// <summary>In standard deviations. A larger change shows that the variance was misjudged, and is weighted as one this large.</summary>
    private const double LargestSurprise = 12;

    /// <summary>Of one month in a signal's weighted sum of squares.</summary>
    private const double LargestShare = 0.1;

    /// <summary>The months that have a change and a weight.</summary>
    private readonly List<(int Month, double Change, double Weight)> _months;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WeightedChanges(RecentVolatility recent, int horizon)
    {
        var yields = recent.Cleaned;
        _months = new(yields.Length);
        TodaysVariance = Variance(recent.Blend(yields.Length - 1));
        var firstQuote = Array.Find(yields, double.IsFinite);
        var firstMove = Array.FindIndex(yields, yield => Math.Abs(yield - firstQuote) > 0);
        for (var t = firstMove - 1 + WarmUp; firstMove > 0 && t + horizon < yields.Length; t++)
        {
            var change = yields[t + horizon] - yields[t];
            var weight = 1 / Math.Max(Variance(recent.Blend(t)), change * change / (LargestSurprise * LargestSurprise * horizon));
            if (!double.IsNaN(weight))
            {
                _months.Add((t, change, weight));
            }
        }
    }

    /// <summary>Of a monthly change.</summary>
    public double TodaysVariance { get; }

    /// <summary>Σw·x² and Σw·x·Δy for a signal x, with w lowered in any month that would have more than its share of the first.</summary>
    public (double Squares, double Products, int Count) SumsWith(double[] signal)
    {
        // The bound c = s·Σ min(w·x², c) is found by holding the k months above it at c, so that c = s·rest/(1 − k·s), until k settles.
        var sums = Sum(signal, bound: double.PositiveInfinity);
        var share = Math.Max(LargestShare, 2.0 / sums.Moving);
        while (share < 1 && sums.Largest > share * sums.Squares)
        {
            var next = Sum(signal, share * sums.Rest / (1 - sums.Held * share));
            if (next.Held <= sums.Held)
            {
                return (next.Squares, next.Products, next.Count);
            }

            sums = next;
        }

        return (sums.Squares, sums.Products, sums.Count);
    }

    /// <summary>A normal variance is π/2 times the square of the mean absolute value.</summary>
    private static double Variance(double meanAbsolute) => Math.PI / 2 * meanAbsolute * meanAbsolute;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Sum(double[] signal, double bound)
    {
        var sums = default(Sums);
        foreach (var (month, change, weight) in CollectionsMarshal.AsSpan(_months))
        {
            var square = weight * signal[month] * signal[month];
            if (square <= bound)
            {
                sums.Squares += square;
                sums.Products += weight * signal[month] * change;
                sums.Rest += square;
                sums.Largest = double.MaxNative(sums.Largest, square);
            }
            else if (square > bound)
            {
                sums.Squares += bound;
                sums.Products += bound / square * weight * signal[month] * change;
                sums.Largest = bound;
                sums.Held++;
            }
            else
            {
                // The signal is missing.
                continue;
            }

            sums.Moving += square > 0 ? 1 : 0;
            sums.Count++;
        }

        return sums;
    }

    private struct Sums
    {
        public double Squares;
        public double Products;

        /// <summary>The squares of the months that are not held at the bound.</summary>
        public double Rest;

        public double Largest;
        public int Held;

        /// <summary>The months in which the signal is not zero.</summary>
        public int Moving;

        public int Count;
    }
}
