using CsCheck;
using Grid.Client;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Studies;

namespace Grid.Tests.Commands;

public sealed class StudyFileTests
{
    [Theory]
    [InlineData("horizon = [1]\n[[model]]\nname = 'A'", "line 1: .*'horizons'")]
    [InlineData("[[model]]\nname = 'A'\nvolatilty = 'garch'", "line 3: .*'volatility'")]
    [InlineData("[[model]]\nname = 'A'\ncurve = 'svenson'", "line 3: .*\"svensson\"")]
    [InlineData("[[model]]\nname = 'A'\n[[model]]\nname = 'a'", "line 4: .*used twice")]
    [InlineData("[[model]]\nname = 'A'\nlike = 'A'", "line 3: .*further up")]
    [InlineData("[[model]]\nname = 'A'\nfilter = 'unscented'", "model 'A' cannot work: .*time-varying")]
    [InlineData("[[model]]\nname = 'A'\nmean = 'markov-switching'\nvolatility = 'garch'", "model 'A' cannot work: .*Kim")]
    [InlineData("[[model]]\nname = 'A'\ndecay = 'monthly'\nestimator = 'em'", "model 'A' cannot work: .*two-step")]
    [InlineData(
        "model = [{ name = 'A' }, { name = 'B' }]\n[[combination]]\nname = 'C'\nmembers = ['A', 'B']\nlearning = true",
        "line 2: combination 'C' cannot work"
    )]
    [InlineData("[[model]\nname = 'A'", "line 1: .*not valid TOML")]
    public async Task A_mistake_is_refused_with_its_line_and_remedy(string study, string message)
    {
        using var workspace = new Workspace();
        var outcome = await workspace.GridAsync("run", workspace.Write("s.toml", study));
        Assert.Equal(2, outcome.Code);
        Assert.Matches($"^grid: .*s\\.toml.*{message}[^\n]*\n$", outcome.Error);
    }

    [Fact]
    public void A_model_takes_the_nearest_value_of_those_that_it_is_like()
    {
        var models = StudyReader
            .Read(
                "s",
                "s.toml",
                "",
                """
                model = [
                  { name = "A", curve = "bliss", burn_in = 3, dynamics = "var" },
                  { name = "B", like = "A", burn_in = 6 },
                  { name = "C", like = "B", curve = "svensson" },
                ]
                """
            )
            .Study.Models;
        Assert.Equal(
            new ModelSpec
            {
                Curve = Curve.Svensson,
                BurnIn = 6,
                Dynamics = Dynamics.Var,
            },
            models[2].Spec
        );
    }

    /// <summary>Two different models under one key would be given each other's results.</summary>
    [Fact]
    public void Any_parts_are_refused_by_name_or_forecast_and_have_a_key_of_their_own()
    {
        string[] parts =
        [
            .. Words.All<Curve>().Select(word => $"curve = '{word}'"),
            .. Words.All<DecayKind>().Select(word => $"decay = '{word}'"),
            .. Words.All<Dynamics>().Select(word => $"dynamics = '{word}'"),
            .. Words.All<FactorMean>().Select(word => $"mean = '{word}'"),
            .. Words.All<Method>().Select(word => $"estimator = '{word}'"),
            "decay = 0.04",
            "second_decay = 0.3",
            "decay_bounds = [0.02, 0.2]",
            "decay_gap = 3",
            "decay_forecast = 'dynamics'",
            "pinned = 'slope'",
            "covariance = 'full'",
            "smoothing = 0.2",
            "volatility = 'garch'",
            "macro_factors = 1",
            "macro_factors = 2",
            "macro_timing = 'current-and-lagged'",
            "macro_dynamics = 'var3'",
            "filter = 'unscented'",
            "rho = 0.1",
            "initial_state = 'sample'",
            "burn_in = 6",
            "noise = 'common'",
            "anchor = true",
            "floor = 0",
            "window = 50",
            "maturities = [3, 6, 24, 36, 60, 84, 120]",
            "forecasts = 'direct'",
            "expectation = 'unscented'",
        ];
        var (windows, seen) = (new StudyWindows(Samples.Yields(70), Samples.Economy.Macro, new()), new Dictionary<string, ModelSpec>());
        Gen.Shuffle(parts, 2, 5)
            .Holds(
                chosen =>
                {
                    ModelSpec? spec = null;
                    if (
                        Record.Exception(() => spec = Samples.Model(string.Join(", ", chosen.DistinctBy(part => part.Split(' ')[0])))) is
                        { } fault
                    )
                    {
                        Assert.Contains("cannot work", Assert.IsType<RefusedException>(fault).Message);
                    }
                    else if (seen.TryAdd($"{spec!.FitSettings()} / {spec.ForecastSettings()}", spec))
                    {
                        var details = LaneScheduler.Run(scheduler =>
                            new StudyFitter(windows, scheduler).DescribeAsync(FitTask.For(spec, windows.Yields.Last, 3))
                        );
                        var forecast = new Forecaster(spec, Samples.Maturities, [24]).Forecast(details.Fit, 3)!;
                        Assert.True(double.IsFinite(forecast.Yields[0] + forecast.Deviations![0]), spec.FitSettings());
                    }
                    else
                    {
                        Assert.Equal(seen[$"{spec.FitSettings()} / {spec.ForecastSettings()}"], spec);
                    }
                },
                cases: 700
            );
        Assert.InRange(seen.Count, 80, 700);
    }
}
