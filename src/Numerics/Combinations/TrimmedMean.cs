namespace Grid.Numerics.Combinations;

/// <summary>The mean of the forecasts without the highest and lowest 5%, and at least one of each (Yeh 2019, section 6.2.1).</summary>
internal sealed class TrimmedMean : IWeightLearner
{
    public void Observe(double[] forecasts, double actual) { }

    public double[] Weigh(double[] forecasts)
    {
        if (forecasts.Contains(double.NaN))
        {
            return Array.ConvertAll(forecasts, _ => double.NaN);
        }

        var (dropped, weights) = (Math.Max(1, forecasts.Length / 20), new double[forecasts.Length]);
        foreach (var member in Enumerable.Range(0, forecasts.Length).OrderBy(member => forecasts[member]).Skip(dropped).SkipLast(dropped))
        {
            weights[member] = 1.0 / (forecasts.Length - 2 * dropped);
        }

        return weights;
    }
}
