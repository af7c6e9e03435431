using CsCheck;
using Grid.Numerics.Evaluation;
using MathNet.Numerics.Distributions;

namespace Grid.Tests.Forecasts;

public sealed class BandTests
{
    private const string RandomWalk = "curve = 'none', dynamics = 'random-walk'";

    [Fact]
    public void The_CRPS_in_closed_form_is_that_of_the_bands() =>
        Gen.Select(Gen.Bool, Gen.Double[-1, 1].Nullable(), Gen.Double[0.05, 2], Gen.Double[-3, 5], (fat, floor, deviation, outcome) => (fat, floor, deviation, outcome))
            .Holds(
                draw =>
                {
                    var law = new YieldLaw(new([1], [draw.deviation]) { Law = new(draw.fat, draw.floor) }, 0);
                    Assert.Equal(law.CrpsByBands(draw.outcome), law.Crps(draw.outcome), 0.005 * draw.deviation);
                },
                cases: 300
            );

    [Fact]
    public void Given_bands_come_back_as_they_are_and_normal_ones_give_the_normal_law()
    {
        var skewed = new YieldLaw(new([1], null) { Given = [new(50, [0.9], [1.5]), new(80, [0.7], [3])] }, 0);
        Assert.Equal((0.9, 1.5), skewed.Band(50));
        Assert.Equal((0.7, 3), skewed.Band(80));
        Assert.True(skewed.Band(90) is ( < 0.7, > 3));

        var reach = 0.3 * Normal.InvCDF(0, 1, 0.84);
        var normal = new YieldLaw(new([1], null) { Given = [new(68, [1 - reach], [1 + reach])] }, 0);
        Assert.Equal(1 + 0.3 * BandScore.Reach90, normal.Band(90).Upper, 1e-9);
        Assert.Equal(BandScore.CrpsOf(0.4, 0.3), normal.Crps(1.4), 1e-3);
    }

    /// <summary>Volatility falls twentyfold. A fitted curve also misses the yields, and its bands must learn by how much.</summary>
    [Theory]
    [InlineData(RandomWalk, 1)]
    [InlineData(RandomWalk, 6)]
    [InlineData("estimator = 'two-step', dynamics = 'random-walk', curve = 'two-factor'", 1)]
    public void Adaptive_bands_hold_where_normal_ones_do_not(string model, int horizon)
    {
        var panels = Enumerable.Range(0, 6).Select(seed => Backtests.Walk(seed, 360, volatility: t => 0.6 * Math.Exp(-t / 120.0))).ToArray();
        BandScore[] Scores(string keys) => Array.ConvertAll(panels, yields => NoChange.Against(Backtests.Of(keys, yields, horizon), yields).Bands);
        var (normal, adaptive) = (Scores(model), Scores($"{model}, bands = 'adaptive'"));
        Assert.Equal(0.5, adaptive.Average(score => score.Coverage50), 0.08);
        Assert.Equal(0.9, adaptive.Average(score => score.Coverage90), 0.06);
        Assert.True(adaptive.Average(score => score.Crps) < normal.Average(score => score.Crps));
    }

    [Fact]
    public void Nothing_after_an_origin_changes_its_adaptive_band() =>
        Gen.Select(Gen.Int[60, 90], Gen.Int[1, 12]).Holds(
            (origin, horizon) =>
            {
                // A spike at the origin, which only the next month can show up.
                var yields = Backtests.Walk(origin, 110).Map((t, i, yield) => t == origin && i == 1 ? 40 : yield);
                var other = yields.Map((t, i, yield) => t <= origin ? yield : i == 1 ? 40 + yield : 2 * yield);
                double[][] Deviations(Grid.Numerics.Panels.YieldPanel panel) =>
                    Array.ConvertAll(Backtests.Of($"{RandomWalk}, bands = 'adaptive'", panel, horizon).Curves, curve => curve!.Deviations!);
                Assert.Equal(Deviations(yields)[..(origin - 58)], Deviations(other)[..(origin - 58)]);
                Assert.NotEqual(Deviations(yields)[origin - 58], Deviations(other)[origin - 58]);
            },
            cases: 10
        );

    [Theory]
    [InlineData("estimator = 'two-step'")]
    [InlineData("decay = 'monthly'")]
    [InlineData("forecasts = 'direct'")]
    [InlineData("noise = 'common'")]
    [InlineData("curve = 'principal-components'")]
    [InlineData("curve = 'affine'")]
    public void An_anchor_carries_a_lasting_fit_error_into_the_forecast(string keys)
    {
        var kinked = Samples.Yields(72).Map((t, i, yield) => yield + (i == 4 && t > 65 ? 0.6 : 0));
        double Miss(string model) => Math.Abs(Enumerable.Range(67, 4).Average(t => Backtests.Of(model, kinked, 1, 68).Error(kinked.First + t, 4, kinked) - Backtests.Of(model, kinked, 1, 68).Error(kinked.First + t, 5, kinked)));
        Assert.True(Miss($"{keys}, anchor = true") < 0.5 * Miss(keys));
    }

    [Fact]
    public void An_anchored_curve_whose_factors_stand_still_is_the_random_walk()
    {
        var yields = Samples.Yields(70);
        var anchored = Backtests.Of("estimator = 'two-step', dynamics = 'random-walk', anchor = true", yields, 3);
        Assert.All(anchored.Origins().Months(), origin => Assert.Equal(yields.Row(origin).ToArray(), anchored.At(origin)!.Yields, (a, b) => Math.Abs(a - b) < 1e-12));
    }
}
