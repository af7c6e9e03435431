using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Tests.Estimation;

/// <summary>Hard data give a sensible fit or a named failure, never a wrong fit marked converged.</summary>
public sealed class HardDataTests
{
    [Theory]
    [InlineData("")]
    [InlineData("decay = 'time-varying', volatility = 'garch'")]
    [InlineData("curve = 'svensson', decay = 'estimated', estimator = 'em'")]
    public void A_constant_panel_or_a_short_window_fails_with_its_cause(string keys)
    {
        Assert.Contains("never change", Estimator.Fit(Samples.Model(keys), Samples.Yields(60).Map((_, i, _) => 2 + 0.1 * i)).Reason);
        Assert.Contains("a fit needs 24", Estimator.Fit(Samples.Model(keys), Samples.Yields(20)).Reason);
    }

    [Theory]
    [InlineData("curve = 'none'")]
    [InlineData("estimator = 'two-step', dynamics = 'var'")]
    public void A_regression_forecasts_a_constant_panel_as_it_is(string keys)
    {
        var yields = Samples.Yields(60).Map((_, _, _) => 2);
        Assert.All(Forecast(keys, yields).Yields, yield => Assert.Equal(2, yield, 1e-9));
    }

    [Fact]
    public void Svensson_on_five_maturities_works_with_fixed_decays_and_is_refused_with_free_ones()
    {
        var yields = Samples.Yields(120).Keep(new([3, 12, 24, 60, 120]));
        Assert.Equal(yields.Row(yields.Last).ToArray(), Forecast("curve = 'svensson'", yields).Yields, (last, next) =>
            Math.Abs(last - next) < 0.3
        );
        Assert.Contains("at least 6 maturities", Samples.Model("curve = 'svensson', decay = 'monthly'").Unsuited(yields.Maturities));
    }

    [Theory]
    [InlineData("")]
    [InlineData("volatility = 'garch'")]
    [InlineData("decay = 'time-varying', filter = 'unscented'")]
    public void A_fifty_sigma_outlier_barely_moves_the_other_maturities(string keys)
    {
        var clean = Samples.Yields(150);
        var (expected, found) = (Forecast(keys, clean), Forecast(keys, clean.Map((t, i, yield) => (t, i) == (70, 4) ? yield + 15 : yield)));
        Assert.Equal(expected.Yields, found.Yields, (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Theory]
    [InlineData("")]
    [InlineData("curve = 'svensson', decay = 'estimated'")]
    [InlineData("decay = 'monthly'")]
    public void A_maturity_stuck_at_zero_and_one_that_never_appears_do_no_harm(string keys)
    {
        var yields = Samples
            .Yields(120)
            .Map(
                (_, i, yield) =>
                    i == 0 ? 0
                    : i == 5 ? double.NaN
                    : (yield - 5) / 2
            );
        var forecast = Forecast(keys, yields);
        Assert.Equal(yields[119, 7], forecast.Yields[7], 0.5);
        Assert.All(forecast.Deviations!, deviation => Assert.InRange(deviation, 0, 2));
    }

    private static CurveForecast Forecast(string keys, YieldPanel yields)
    {
        var fit = Estimator.Fit(Samples.Model(keys), yields);
        Assert.Equal(FitStatus.Converged, fit.Status);
        return new Forecaster(Samples.Model(keys), yields.Maturities, yields.Maturities).Forecast(fit, 1)!;
    }
}
