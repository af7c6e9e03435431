using Grid.Numerics.Algebra;

namespace Grid.Numerics.Combinations;

/// <summary>
/// y = w′ŷ + ς, where each of the L weights follows a random walk with (φ/L)² times the variance of ς. They start equal and certain
/// (Stock and Watson 2004; Yeh 2019, equations 31 and 32), and need not be positive or sum to one.
/// </summary>
internal sealed class KalmanWeights(int members, double variation) : IWeightLearner
{
    private double[] _weights = [.. Enumerable.Repeat(1.0 / members, members)];
    private SmallMatrix _covariance = new(members, members);

    public void Observe(double[] forecasts, double actual)
    {
        _covariance += Math.Pow(variation / members, 2) * SmallMatrix.Identity(members);
        var pull = Dense.Multiply(_covariance.Values, forecasts);
        var (innovation, variance) = (actual - Dense.Dot(_weights, forecasts), 1 + Dense.Dot(pull, forecasts));
        if (double.IsFinite(innovation + variance))
        {
            _weights = Dense.Along(_weights, innovation / variance, pull);
            _covariance -= 1 / variance * (SmallMatrix.Column(pull) * new SmallMatrix(1, members, pull));
        }
    }

    public double[] Weigh(double[] forecasts) => _weights;
}
