using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Reading.Yields;

/// <summary>Finds a maturity that is in decimals among percent, or the like, as happens when two sources are joined.</summary>
internal static class MixedUnits
{
    private const int FewestChanges = 12;

    /// <summary>A hundredfold, with room for the curve's own shape.</summary>
    private const double LeastRatio = 25;

    /// <summary>A yield that rests at its floor is as small and as still, but does not follow its neighbour.</summary>
    private const double LeastCorrelation = 0.3;

    /// <param name="uses">Whether a maturity enters the results.</param>
    public static IEnumerable<string> Sentences(YieldPanel panel, Func<double, bool> uses)
    {
        int[] columns = [.. Enumerable.Range(0, panel.Maturities.Length).Where(i => uses(panel.Maturities[i]) && panel.HasAny(i))];
        var pairs = columns.Zip(columns.Skip(1)).SelectMany(pair => new[] { pair, (pair.Second, pair.First) });
        string[] found =
        [
            .. from pair in pairs
            where IsSmallCopy(panel.Column(pair.Item1), panel.Column(pair.Item2))
            select $"{Words.Tenor(panel.Maturities[pair.Item1])} beside {Words.Tenor(panel.Maturities[pair.Item2])}",
        ];
        if (found.Length > 0)
        {
            yield return "Warning: the maturities seem to be in different units. In level and in its moves, one is about a hundredth of "
                + $"its neighbour or less: {Words.Some(found, 6)}. Convert it, or leave it out with --maturities.";
        }
    }

    private static bool IsSmallCopy(double[] small, double[] large)
    {
        bool AreQuoted(int t) => !double.IsNaN(small[t] + large[t]);
        int[] months = [.. Enumerable.Range(1, small.Length - 1).Where(t => AreQuoted(t) && AreQuoted(t - 1))];
        double[] Levels(double[] yields) => [.. months.Select(t => yields[t])];
        double[] Changes(double[] yields) => [.. months.Select(t => yields[t] - yields[t - 1])];
        static double Size(double[] values) => values.Select(Math.Abs).UpperQuartile();
        return months.Length >= FewestChanges
            && Size(Levels(large)) > LeastRatio * Size(Levels(small))
            && Size(Changes(large)) > LeastRatio * Size(Changes(small))
            && Correlation.Spearman(Changes(small), Changes(large)) > LeastCorrelation;
    }
}
