using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;

namespace Grid.Tests.Estimation;

public sealed class ScaleTests
{
    public static TheoryData<string> Likelihoods =>
        [
            .. from family in ModelFamilies.All
            where family.HasLikelihood
            select family.Name is null ? "" : $"family = '{family.Name}'",
            "family = 'arbitrage-free', decay = 'estimated', covariance = 'full', noise = 'common'",
            "family = 'shadow-rate', forwards = '5..120/5'",
        ];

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

    /// <summary>
    /// Convexity grows as the square of the yields, so both units are small enough to have none.
    /// The usual lower bound is zero in any unit.
    /// </summary>
    [Theory]
    [MemberData(nameof(Likelihoods))]
    public void Every_likelihood_gives_the_same_fit_in_two_small_units(string keys)
    {
        const int Months = 120;
        var small = FitIn(1e-7);
        var smaller = FitIn(1e-10);

        // Each measurement adds ln 1000, and a family may measure other things than the yields.
        var gainPerMonth = (smaller.LogLikelihood - small.LogLikelihood) / Months / Math.Log(1000);
        Assert.Equal(Math.Max(1, Math.Round(gainPerMonth)), gainPerMonth, 1e-6);
        Assert.Equal(small.OnBound, smaller.OnBound);
        Assert.Equal(small.Forecast, smaller.Forecast, (first, second) => Math.Abs(first - second) < 1e-3);

        (double LogLikelihood, bool[] OnBound, double[] Forecast) FitIn(double unit)
        {
            var spec = Samples.Model(keys);
            var yields = Samples.Yields(Months).Map((_, _, yield) => unit * yield);
            var fit = Estimator.Fit(spec, yields);
            Assert.Equal(FitStatus.Converged, fit.Status);
            var details = LaneScheduler.Run(scheduler => InSampleFit.DescribeAsync(new(spec, new(yields, [])), fit, scheduler));
            var forecast = new Forecaster(spec, yields.Maturities, yields.Maturities).Forecast(fit, 12)!;
            return (
                fit.LogLikelihood,
                [.. details.Parameters.Select(estimate => estimate.OnBound)],
                [.. forecast.Yields.Concat(forecast.Deviations!).Select(value => value / unit)]
            );
        }
    }
}
