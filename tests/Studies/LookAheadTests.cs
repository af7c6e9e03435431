using CsCheck;
using Grid.Client.Studies;
using Grid.Grains.Storage;
using Grid.Numerics.Combinations;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;

namespace Grid.Tests.Studies;

public sealed class LookAheadTests
{
    private static readonly YieldPanel Yields = Samples.Yields(78);
    private static readonly Study Study = Samples.Everything() with { FirstOrigin = Month.Of(1994, 12), Horizons = [1, 3] };

    /// <summary>From the thirteenth origin on, a confidence set has enough errors to drop members.</summary>
    [Fact]
    public void Nothing_after_an_origin_changes_a_forecast_or_weight_of_any_bundled_model_or_combination()
    {
        var original = Run(Study, Yields, Samples.Economy.Macro);
        Assert.All(original, combined => Assert.All(combined.Forecasts.Curves, Assert.NotNull));
        Gen.Select(Gen.Int[12, 13], Gen.Int[0, 1000])
            .Holds(
                (offset, seed) =>
                {
                    var origin = Study.FirstOrigin + offset;
                    var (yields, macro) = Disturb(origin, seed);
                    Assert.All(Run(Study, yields, macro), (changed, k) =>
                    {
                        Assert.Equal(Until(original[k], origin), Until(changed, origin));
                        Assert.NotEqual(Until(original[k], origin + 1), Until(changed, origin + 1));
                    });
                },
                cases: 2
            );
    }

    [Theory]
    [InlineData(LookAhead.FullSampleFactors)]
    [InlineData(LookAhead.PreviousError)]
    [InlineData(LookAhead.MonthBeforeTarget)]
    public void The_same_check_catches_each_look_ahead_option(string option)
    {
        var study = StudyReader
            .Read(
                "test",
                "test.toml",
                null,
                $$"""
                horizons = [3]
                look_ahead = ["{{option}}"]
                model = [
                  { name = "AR", curve = "none" },
                  { name = "X", curve = "none", macro_factors = 1 },
                  { name = "D", forecasts = "direct" },
                ]
                combination = [{ name = "TVW", members = ["AR", "X", "D"], weights = "kalman" }]
                """
            )
            .Study with
        {
            FirstOrigin = Study.FirstOrigin,
        };
        var origin = study.FirstOrigin + 6;
        var (yields, macro) = Disturb(origin, 1);
        Assert.Equal([option], study.LookAheadOf("TVW"));
        Assert.NotEqual(Until(Run(study, Yields, Samples.Economy.Macro)[^1], origin), Until(Run(study, yields, macro)[^1], origin));
        Assert.Equal(
            Until(Run(study.WithoutLookAhead(), Yields, Samples.Economy.Macro)[^1], origin),
            Until(Run(study.WithoutLookAhead(), yields, macro)[^1], origin)
        );
    }

    /// <summary>Every later value changes, and one macro series gets a gap and another an outlier.</summary>
    private static (YieldPanel, MacroPanel) Disturb(Month origin, int seed)
    {
        var (random, macro) = (Draws.Stream(seed), Samples.Economy.Macro);
        return (
            Yields.Map((t, _, yield) => Yields.First + t > origin ? yield + 0.3 + 0.05 * random.NextNormal() : yield),
            macro with
            {
                Series =
                [
                    .. macro.Series.Select(
                        (series, k) =>
                            series with
                            {
                                Values =
                                [
                                    .. series.Values.Select(
                                        (value, t) =>
                                            macro.First + t <= origin ? value
                                            : k == 0 ? double.NaN
                                            : value * (k == 1 ? 50 : 1 + 0.01 * random.NextDouble())
                                    ),
                                ],
                            }
                    ),
                ],
            }
        );
    }

    /// <summary>Models are given as combinations without weights.</summary>
    private static Combined[] Run(Study study, YieldPanel yields, MacroPanel macro)
    {
        var series = LaneScheduler.Run(scheduler =>
            new StudyFitter(new(yields, macro, study.Macro), scheduler).ForecastAsync(study with { Combinations = [] })
        );
        return
        [
            .. series.Select(model => new Combined(model, [])),
            .. study.Combinations.SelectMany(
                _ => study.Horizons,
                (spec, horizon) =>
                    Combiner.Combine(
                        spec,
                        [.. spec.Members.Select(member => series.Single(model => model.Model == member && model.Horizon == horizon))],
                        yields,
                        study.Seed
                    )
            ),
        ];
    }

    private static string Until(Combined combined, Month origin)
    {
        var count = origin - combined.Forecasts.FirstOrigin + 1;
        var known = (combined.Forecasts.Curves.Take(count).ToArray(), combined.Weights.Take(count).ToArray());
        return $"{combined.Forecasts.Model} {Payload.Key(Payload.Pack(known))}";
    }
}
