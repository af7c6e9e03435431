namespace Grid.Numerics.Combinations;

/// <summary>
/// The weights of one maturity at one horizon. A learner is told of an outcome only once it is known, so it cannot look ahead.
/// </summary>
internal interface IWeightLearner
{
    /// <summary>Hears the members' forecasts for one month and that month's yield, month after month. Any of them may be NaN.</summary>
    void Observe(double[] forecasts, double actual);

    /// <summary>The members' weights for their latest forecasts.</summary>
    double[] Weigh(double[] forecasts);
}
