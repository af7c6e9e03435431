using Grid.Numerics.Estimation;
using Grid.Numerics.Optimisation;

namespace Grid.Tests.Estimation;

public sealed class ScaleTests
{
    [Theory]
    [InlineData("", 1e-4)]
    [InlineData("", 1e3)]
    [InlineData("dynamics = 'var', covariance = 'full', initial_state = 'sample'", 1e-4)]
    [InlineData("decay = 'estimated', dynamics = 'random-walk'", 1e-5)]
    [InlineData("mean = 'shifting-endpoints'", 1e-4)]
    [InlineData("mean = 'markov-switching'", 1e-4)]
    [InlineData("noise = 'common'", 1e-4)]
    [InlineData("volatility = 'garch'", 1e-4)]
    [InlineData("decay = 'time-varying'", 1e-4)]
    public void Yields_in_another_unit_give_the_same_fit(string keys, double factor)
    {
        var (spec, yields) = (Samples.Model(keys), Samples.Yields(72));
        var (usual, scaled) = (Estimator.Fit(spec, yields), Estimator.Fit(spec, yields.Map((_, _, yield) => factor * yield)));
        Assert.Equal(FitStatus.Converged, scaled.Status);
        Assert.Equal(usual.LogLikelihood, scaled.LogLikelihood + yields.Values.Length * Math.Log(factor), 1e-3);
        Assert.Equal(usual.Outlooks[0]!.Mean[0], scaled.Outlooks[0]!.Mean[0] / factor, 1e-3);
    }
}
