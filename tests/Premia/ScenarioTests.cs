using CsCheck;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.ArbitrageFree;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Tests.Premia;

public sealed class ScenarioTests
{
    private const int Reach = 8;

    private static readonly YieldPanel Yields = Samples.Yields(90);

    /// <summary>The plain filter takes the path as further months in which most yields are missing.</summary>
    [Theory]
    [InlineData("decay = 0.0609")]
    [InlineData("dynamics = 'var', covariance = 'full', decay = 'estimated'")]
    [InlineData("mean = 'shifting-endpoints'")]
    [InlineData("family = 'arbitrage-free', covariance = 'full'")]
    public void A_scenario_is_the_law_that_the_plain_filter_and_smoother_give(string keys)
    {
        var spec = Samples.Model(keys);
        var fit = Estimator.Fit(spec, Yields);
        var system = spec.Family is null
            ? new StateSpaceModel(spec, Yields.Maturities).SystemAt(fit.Parameters)
            : new ArbitrageFreeSystem(spec, Yields.Maturities).SystemAt(fit.Parameters);
        Gen.Int[0, 1000].Holds(seed => AssertSameLaw(spec, fit, system, RandomPath(seed)), cases: 4);
    }

    [Theory]
    [InlineData("volatility = 'garch'")]
    [InlineData("decay = 'time-varying'")]
    [InlineData("mean = 'markov-switching'")]
    [InlineData("family = 'acm', factors = 3")]
    [InlineData("family = 'shadow-rate', lower_bound = 0")]
    public void A_path_on_the_forecast_only_narrows_it_and_a_higher_one_lifts_the_yields_nearby(string keys)
    {
        var spec = Samples.Model(keys);
        var fit = Estimator.Fit(spec, Yields);
        var free = new Forecaster(spec, Yields.Maturities, Yields.Maturities).Forecast(fit, 6)!;
        Scenario On(double lift) => new(spec, Yields.Maturities, fit, [new(6, 12, free.Yields[2] + lift)], Reach);
        var (same, higher) = (On(0).Forecast(Yields.Maturities, 6), On(1).Forecast(Yields.Maturities, 6));
        Assert.All(same.Yields, (yield, i) => Assert.Equal(free.Yields[i], yield, 0.01));
        Assert.All(same.Deviations!, (deviation, i) => Assert.InRange(deviation, 0, free.Deviations![i]));
        Assert.InRange(higher.Yields[3] - free.Yields[3], 0.6, 1.2);
        Assert.True(On(1).HasSettled);
        Assert.InRange(On(1.96 * free.Deviations![2]).Probability, 0.04, 0.06);
    }

    private static GivenYield[] RandomPath(int seed)
    {
        var random = Draws.Stream(seed);
        return
        [
            .. from horizon in Enumerable.Range(1, Reach - 2)
            from i in Enumerable.Range(0, Yields.Maturities.Length)
            where random.NextDouble() < 0.15 || (horizon, i) == (4, 0)
            select new GivenYield(horizon, Yields.Maturities[i], Yields[Yields.Months - 1, i] + 0.1 * horizon + 0.05 * random.NextNormal()),
        ];
    }

    private static void AssertSameLaw(ModelSpec spec, ModelFit fit, StateSpaceSystem system, GivenYield[] given)
    {
        var (count, states) = (Yields.Maturities.Length, system.Shape.States);
        var future = Enumerable.Repeat(double.NaN, Reach * count).ToArray();
        Array.ForEach(given, cell => future[(cell.Horizon - 1) * count + Array.IndexOf(Yields.Maturities, cell.Maturity)] = cell.Yield);
        var path = PlainFilter.Run(system, new(Yields with { Values = (double[])[.. Yields.Values.Span, .. future] }, []));
        var (means, covariance) = (PlainFilter.Smooth(system, path), path.Filtered[^1].Covariance);
        var loadings = Matrix<double>.Build.Dense(count, states, system.Loadings.ToArray());
        var scenario = new Scenario(spec, Yields.Maturities, fit, given, Reach);
        for (var horizon = Reach; horizon > 0; horizon--)
        {
            var (t, curve) = (Yields.Months - 1 + horizon, scenario.Forecast(Yields.Maturities, horizon));
            for (var i = 0; i < count; i++)
            {
                var (assumed, row) = (future[(horizon - 1) * count + i], loadings.Row(i));
                var deviation = Math.Sqrt(row * covariance * row + system.MeasurementVariances[i]);
                Assert.Equal(double.IsNaN(assumed) ? row * means[t] : assumed, curve.Yields[i], 1e-6);
                Assert.Equal(double.IsNaN(assumed) ? deviation : 0, curve.Deviations![i], 1e-6);
            }

            // The smoother's step for the covariance (Rauch, Tung and Striebel 1965).
            var (filtered, predicted) = (path.Filtered[t - 1].Covariance, path.Predicted[t].Covariance);
            var gain = filtered.TransposeAndMultiply(PlainFilter.Square(system.Transition, states)) * predicted.PseudoInverse();
            covariance = filtered + (gain * (covariance - predicted)).TransposeAndMultiply(gain);
        }
    }
}
