using CsCheck;
using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Tests.Forecasts;

public sealed class AdaptiveTests
{
    private const string Adaptive = "family = 'adaptive'";

    [Theory]
    [InlineData(1, 120)]
    [InlineData(6, 120)]
    [InlineData(12, 120)]
    [InlineData(12, 360)]
    public void On_random_walks_it_loses_at_most_two_percent(int horizon, int months)
    {
        var walks = Enumerable.Range(0, 30).Select(seed => Backtests.Walk(seed, months));
        Assert.InRange(walks.Average(yields => NoChange.Against(Backtests.Of(Adaptive, yields, horizon), yields).Ratio), 0.95, 1.02);
    }

    [Fact]
    public void It_finds_momentum_even_in_a_single_maturity()
    {
        var yields = Backtests.Walk(1, 300, momentum: 0.5);
        Assert.All([yields, yields.Keep(new([60]))], panel =>
            Assert.InRange(NoChange.Against(Backtests.Of(Adaptive, panel, 1), panel).Ratio, 0.8, 0.95)
        );
    }

    [Fact]
    public void It_learns_from_a_macro_factor_that_leads_the_yields()
    {
        var walk = Backtests.Walk(2, 240, volatility: _ => 0.05);
        var factor = new Grid.Numerics.Studies.StudyWindows(walk, Samples.Economy.Macro, new()).Components(walk.Period).Factors[0];
        var yields = walk.Map((t, _, yield) => yield + 0.2 * factor[..t].Sum());
        double Ratio(string keys) => NoChange.Against(Backtests.Of(keys, yields, 1), yields).Ratio;
        Assert.True(Ratio($"{Adaptive}, macro_factors = 1") < 0.9 * Ratio(Adaptive));
    }

    [Fact]
    public void With_any_gaps_it_forecasts_every_maturity_near_the_full_panels_forecast() =>
        Gen.Int[0, 1000]
            .Holds(
                seed =>
                {
                    var (yields, random) = (Backtests.Walk(seed, 100), new Random(seed));
                    var gapped = yields.Map(
                        (t, i, yield) => (i != 2 && random.NextDouble() < 0.15) || (i == 4 && t < 30) ? double.NaN : yield
                    );
                    var spec = Samples.Model(Adaptive);
                    var forecaster = new Forecaster(spec, yields.Maturities, [1, 3, 42.5, 120, 360]);
                    var (whole, partial) = (
                        forecaster.Forecast(Estimator.Fit(spec, yields), 1)!,
                        forecaster.Forecast(Estimator.Fit(spec, gapped), 1)!
                    );
                    Assert.Equal(whole.Yields, partial.Yields, (a, b) => Math.Abs(a - b) < 0.5);
                    Assert.All(partial.Deviations!, deviation => Assert.InRange(deviation, 0.1, 1));
                },
                cases: 20
            );

    [Fact]
    public void A_faulty_quote_beside_a_gap_is_forgotten_in_the_next_month_too() =>
        Gen.Select(Gen.Int[70, 110], Gen.Int[-3, 3]).Holds(
            (month, gap) =>
            {
                bool IsInGap(int t) => t != month && t >= month + Math.Min(0, gap) && t <= month + Math.Max(0, gap);
                var yields = Backtests.Walk(month, 130).Map((t, i, yield) => i == month % 5 && IsInGap(t) ? double.NaN : yield);
                var faulty = yields.Map((t, i, yield) => t == month && i == month % 5 ? yield + 48 : yield);
                CurveForecast Next(YieldPanel panel) => Backtests.Of(Adaptive, panel, 12).At(panel.First + month + 1)!;
                Assert.Equal(Next(yields).Yields, Next(faulty).Yields, (a, b) => Math.Abs(a - b) < 0.5);
            },
            cases: 25
        );

    [Fact]
    public void A_faulty_quote_is_forgotten_in_the_next_month() =>
        Gen.Select(Gen.Int[20, 90], Gen.Int[0, 2].Select(k => new[] { -22.0, 45, 530 }[k])).Holds(
            (month, quote) =>
            {
                var yields = Backtests.Walk(month, 130);
                var faulty = yields.Map((t, i, yield) => t == month && i == month % 5 ? quote : yield);
                var keys = $"{Adaptive}, bands = 'adaptive'";
                var pairs = Backtests.Of(keys, yields, 1).Curves.Zip(Backtests.Of(keys, faulty, 1).Curves).Skip(month + 3 - 59);
                Assert.All(pairs, pair =>
                {
                    Assert.Equal(pair.First!.Yields, pair.Second!.Yields, (a, b) => Math.Abs(a - b) < 0.06);
                    Assert.Equal(pair.First.Deviations!, pair.Second.Deviations!, (a, b) => Math.Abs(b / a - 1) < 0.25);
                });
            },
            cases: 10
        );

    /// <summary>The figures of docs/forecasting.md. The random walk's CRPS is that of its normal bands.</summary>
    [Fact]
    public async Task On_five_real_panels_it_beats_the_random_walk_and_adaptive_bands_hold()
    {
        using var workspace = new Workspace();
        var traces = new List<(CsvRow Row, double RandomWalkCrps)>();
        foreach (var (index, panel) in Needs.DevelopmentPanels().Index())
        {
            var study = workspace.PathOf($"{index}.toml");
            Assert.Equal(0, (await workspace.GridAsync("init", panel, "--output", study)).Code);
            File.AppendAllText(study, "[[model]]\nname = 'NORMAL'\nlike = 'RW'\nbands = 'normal'\nfloor = -100\n");
            var rows = (await workspace.RowsAsync("run", study)).FindAll(row => row["maturity"] == "trace");
            traces.AddRange(
                rows.Select(row =>
                    (row, rows.First(other => other["model"] == "NORMAL" && other["horizon"] == row["horizon"]).Number("crps"))
                )
            );
        }

        foreach (var (horizon, crps) in new[] { ("1", 0.86), ("6", 0.92), ("12", 0.93) })
        {
            var byModel = traces.Where(trace => trace.Row["horizon"] == horizon).ToLookup(trace => trace.Row["model"]);
            Assert.InRange(byModel["ADAPTIVE"].Average(trace => trace.Row.Number("ratio")), 0.95, 0.99);
            Assert.InRange(byModel["ADAPTIVE"].Max(trace => trace.Row.Number("ratio")), 0.95, 1.02);
            Assert.InRange(byModel["ADAPTIVE"].Average(trace => trace.Row.Number("crps") / trace.RandomWalkCrps), 0.8, crps);
            Assert.All(["ADAPTIVE", "DNS", "COMBINED"], model =>
            {
                Assert.Equal(0.5, byModel[model].Average(trace => trace.Row.Number("coverage_50")), 0.04);
                Assert.Equal(0.9, byModel[model].Average(trace => trace.Row.Number("coverage_90")), 0.03);
            });
        }
    }
}
