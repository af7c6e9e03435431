namespace Grid.Numerics.Combinations;

/// <summary>The weights of one maturity at one horizon. A learner is told of an outcome only once it is known, so it cannot look ahead.</summary>
internal interface IWeightLearner
{
    /// <summary>Hears the members' forecasts for one month and that month's yield, month after month. Any of them may be NaN.</summary>
    void Observe(double[] forecasts, double actual);

    /// <summary>The members' weights for their latest forecasts.</summary>
    double[] Weigh(double[] forecasts);
}

/// <summary>The mean of the forecasts that are left after dropping the highest and lowest 5%, and at least one of each (Yeh 2019, section 6.2.1).</summary>
internal sealed class TrimmedMean : IWeightLearner
{
    public void Observe(double[] forecasts, double actual)
    {
    }

    public double[] Weigh(double[] forecasts)
    {
        var (dropped, weights) = (Math.Max(1, forecasts.Length / 20), new double[forecasts.Length]);
        foreach (var member in Enumerable.Range(0, forecasts.Length).OrderBy(member => forecasts[member]).Skip(dropped).SkipLast(dropped))
        {
            weights[member] = 1.0 / (forecasts.Length - 2 * dropped);
        }

        return weights;
    }
}
