using CsCheck;
using Grid.Numerics.Evaluation;
using MathNet.Numerics.Distributions;

namespace Grid.Tests.Forecasts;

public sealed class BandTests
{
    private const string RandomWalk = "curve = 'none', dynamics = 'random-walk'";

    [Fact]
    public void The_CRPS_in_closed_form_is_that_of_the_bands() =>
        Gen.Select(Gen.Bool, Gen.Double[-1, 1].Nullable(), Gen.Double[0.05, 2], Gen.Double[-3, 5], (fat, floor, deviation, outcome) =>
                (fat, floor, deviation, outcome)
            )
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

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void When_volatility_falls_adaptive_bands_hold_and_normal_ones_do_not(int horizon)
    {
        var (normal, adaptive) = (CalmingScores(RandomWalk, horizon), CalmingScores($"{RandomWalk}, bands = 'adaptive'", horizon));
        Assert.InRange(normal.Average(score => score.Coverage50), 0.75, 1);
        Assert.Equal(0.5, adaptive.Average(score => score.Coverage50), 0.08);
        Assert.Equal(0.9, adaptive.Average(score => score.Coverage90), 0.06);
        Assert.True(adaptive.Average(score => score.Crps) < normal.Average(score => score.Crps));
    }

    /// <summary>
    /// Its error is nearly all bias, which no band around it can hold half the time. The wide band still reaches the outcome.
    /// </summary>
    [Fact]
    public void The_wide_band_of_a_curve_that_misses_the_yields_allows_for_that()
    {
        var scores = CalmingScores("estimator = 'two-step', dynamics = 'random-walk', curve = 'two-factor', bands = 'adaptive'", 1);
        Assert.InRange(scores.Average(score => score.Coverage90), 0.87, 1);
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
        double Miss(string model)
        {
            var series = Backtests.Of(model, kinked, 1, firstWindow: 68);
            return Math.Abs(series.Origins().Months().Average(origin => series.Error(origin, 4, kinked) - series.Error(origin, 5, kinked)));
        }

        Assert.True(Miss($"{keys}, anchor = true") < 0.5 * Miss(keys));
    }

    [Fact]
    public void An_anchored_curve_whose_factors_stand_still_is_the_random_walk()
    {
        var yields = Samples.Yields(70);
        var anchored = Backtests.Of("estimator = 'two-step', dynamics = 'random-walk', anchor = true", yields, 3);
        Assert.All(anchored.Origins().Months(), origin =>
            Assert.Equal(yields.Row(origin).ToArray(), anchored.At(origin)!.Yields, (a, b) => Math.Abs(a - b) < 1e-12)
        );
    }

    /// <summary>On walks whose volatility falls twentyfold.</summary>
    private static BandScore[] CalmingScores(string keys, int horizon) =>
        [
            .. from seed in Enumerable.Range(0, 6)
            let yields = Backtests.Walk(seed, 360, volatility: t => 0.6 * Math.Exp(-t / 120.0))
            select NoChange.Against(Backtests.Of(keys, yields, horizon), yields).Bands,
        ];
}
