using Grid.Numerics.Algebra;

namespace Grid.Numerics.Significance;

/// <summary>White's (2000) test that no model beats the benchmark: V = max √n·d̄ over the models, with d the benchmark's loss less the model's.</summary>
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
        var exceeding = Enumerable.Range(0, bootstrap.Draws).Count(draw => Array.Exists(resampled, means => means[draw] >= best));
        return new(Math.Sqrt(benchmarkLosses.Length) * best, (double)exceeding / bootstrap.Draws);
    }
}
