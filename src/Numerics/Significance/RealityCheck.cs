using Grid.Numerics.Algebra;

namespace Grid.Numerics.Significance;

/// <summary>
/// White's (2000) test that no model beats the benchmark: V = max √n·d̄ over the models, with d the benchmark's loss less the model's.
/// </summary>
public static class RealityCheck
{
    public static TestOutcome Test(IReadOnlyList<double[]> losses, double[] benchmarkLosses, StationaryBootstrap bootstrap)
    {
        var gains = losses.Select(model => Dense.Along(benchmarkLosses, -1, model)).Where(gain => double.IsFinite(gain.Sum())).ToArray();
        if (gains.All(gain => gain.All(value => value == 0)))
        {
            return gains.Length == 0 ? TestOutcome.None("the losses are not finite") : TestOutcome.Identical;
        }

        var (best, resampled) = (gains.Max(gain => gain.Average()), Array.ConvertAll(gains, bootstrap.CentredMeans));
        var largest = resampled[0];
        foreach (var means in resampled.AsSpan(1))
        {
            for (var draw = 0; draw < largest.Length; draw++)
            {
                largest[draw] = Math.Max(largest[draw], means[draw]);
            }
        }

        return new(Math.Sqrt(benchmarkLosses.Length) * best, bootstrap.PValue(best, largest));
    }
}
