using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;

namespace Grid.Tests.Evaluation;

public sealed class SignificanceTests
{
    private static readonly double[] First = Squares(.5, -1.2, .8, 1.5, -.3, .9, -1.1, .4, 1.3, -.7, .2, 1);
    private static readonly double[] Second = Squares(.3, -.9, .6, 1, -.4, .5, -.8, .5, .9, -.6, .3, .6);

    /// <summary>The values of R's forecast 8.20.</summary>
    [Fact]
    public void Diebold_Mariano_matches_R()
    {
        Assert.Equal(3.373872923, DieboldMariano.Test(First, Second, 1).Statistic, 1e-8);
        Assert.Equal(0.006209522178, DieboldMariano.Test(First, Second, 1).PValue, 1e-10);
        Assert.Equal(9.418137457, DieboldMariano.Test(First, Second, 3).Statistic, 1e-8);
        Assert.Equal(4.877691231, DieboldMariano.Test(First, Second, 3, bartlett: true).Statistic, 1e-8);
        var fallback = DieboldMariano.Test(Squares(2, 0, 2, 0, 2, 0, 2, 0), Squares(1, 1, 1, 1, 1, 1, 1, 1), 2);
        Assert.Equal(
            (3.24037, 0.01424575, "Bartlett weights"),
            (Math.Round(fallback.Statistic, 5), Math.Round(fallback.PValue, 8), fallback.Remark)
        );
    }

    [Fact]
    public void Identical_losses_get_no_p_value_or_share_one()
    {
        var bootstrap = new StationaryBootstrap(First.Length, 2, 500, Draws.Stream(1));
        Assert.Equal("identical", DieboldMariano.Test(First, First, 1).Remark);
        Assert.Equal("identical", RealityCheck.Test([First], First, bootstrap).Remark);
        var set = ModelConfidenceSet.Test(
            [First, Second, [.. First], [.. Second], [.. First.Select(_ => double.PositiveInfinity)]],
            bootstrap
        );
        Assert.Equal([set[0].PValue, 1, set[0].PValue, 1, 0], set.Select(outcome => outcome.PValue));
        Assert.InRange(set[0].PValue, 0, 0.05);
    }

    [Theory]
    [InlineData("diebold-mariano")]
    [InlineData("reality-check")]
    [InlineData("SemiQuadratic")]
    [InlineData("Range")]
    [InlineData("Max")]
    public void A_test_holds_its_size_and_has_power(string test)
    {
        double Rejections(double advantage, int trials) =>
            Enumerable
                .Range(0, trials)
                .Average(trial =>
                {
                    // Three-month errors overlap, and the models share part of them.
                    const int Months = 600;
                    var random = Draws.Stream(9, trial);
                    double[] Noise() => [.. Enumerable.Range(0, Months + 2).Select(_ => random.NextNormal())];
                    var shared = Noise();
                    var losses = Enumerable
                        .Range(0, 4)
                        .Select(model => Dense.Along(shared, model == 1 ? 1 - advantage : 1, Noise()))
                        .Select(shocks =>
                            Enumerable.Range(0, Months).Select(t => Math.Pow(shocks[t] + shocks[t + 1] + shocks[t + 2], 2)).ToArray()
                        )
                        .ToArray();
                    var bootstrap = new StationaryBootstrap(Months, 12, 200, random);
                    var p = test switch
                    {
                        "diebold-mariano" => DieboldMariano.Test(losses[1], losses[0], 3).PValue,
                        "reality-check" => RealityCheck.Test(losses[1..], losses[0], bootstrap).PValue,
                        _ => ModelConfidenceSet.Test(losses, bootstrap, Enum.Parse<SetStatistic>(test)).Min(outcome => outcome.PValue),
                    };
                    return p < 0.1 ? 1.0 : 0;
                });

        // Three and a half standard errors around 10%.
        Assert.InRange(Rejections(0, 400), 0.047, 0.153);
        Assert.InRange(Rejections(0.6, 40), 0.9, 1);
    }

    [Fact]
    public void Bootstrap_p_values_are_roughly_uniform_when_DNS_is_true()
    {
        const int Months = 72,
            Replications = 9,
            Trials = 60;
        var model = new StateSpaceModel(new(), [3, 12, 36, 60, 120]);
        var study = new Study
        {
            Benchmark = "DNS",
            Horizons = [1],
            FirstOrigin = Month.Of(1904, 12),
            Models = [new("DNS", new()), new("FADNS", new() { MacroFactors = 1 })],
        };
        var values = Enumerable
            .Range(0, Trials)
            .Select(trial =>
                LaneScheduler.Run(async scheduler =>
                {
                    var yields = Samples.Simulate(model.SystemAt(Samples.Parameters(model)), Months, Draws.Stream(trial));
                    var windows = new StudyWindows(
                        yields,
                        Samples.Economy.Macro with
                        {
                            First = yields.First - 24 - trial,
                            Series = Samples.Economy.Macro.Series[..4],
                        },
                        new()
                    );
                    var fitter = new StudyFitter(windows, scheduler);
                    var (series, economy) = (
                        await fitter.ForecastAsync(study),
                        new NullEconomy(new(), yields, await fitter.FitAsync(new(new(), yields.Last)), trial)
                    );
                    var tally = new BootstrapTally(study, null, Accuracy.Tabulate(series, series[0], yields));
                    Array.ForEach(
                        await Task.WhenAll(
                            Enumerable
                                .Range(0, Replications)
                                .Select(index => Replication.RunAsync(study, windows, economy, index, scheduler))
                        ),
                        tally.Add
                    );
                    return tally.Cells.Single(cell => cell.Maturity is null).Outcome.PValue;
                })
            )
            .ToArray();

        // Kolmogorov's distance from the uniform law on 0, 1/9, …, 1, against its 1% critical value.
        var distance = Enumerable
            .Range(0, Replications + 1)
            .Max(k => Math.Abs(values.Count(p => p * Replications < k + 0.5) / (double)Trials - (k + 1.0) / (Replications + 1)));
        Assert.InRange(distance, 0, 1.63 / Math.Sqrt(Trials));
    }

    [Fact]
    public void Kilians_correction_removes_most_of_the_bias()
    {
        var model = new StateSpaceModel(new(), Samples.Maturities);
        var persistences = Enumerable
            .Range(0, 40)
            .SelectMany(trial =>
            {
                var yields = Samples.Simulate(model.SystemAt(Samples.Parameters(model)), 80, Draws.Stream(trial));
                return new NullEconomy(
                    new(),
                    yields,
                    new() { Parameters = Samples.Parameters(model), Decays = [NelsonSiegel.DieboldLiDecay] },
                    trial
                ).Persistences;
            })
            .ToArray();

        // Least squares would average about 0.9 − (1 + 3·0.9)/80 = 0.854.
        Assert.Equal(0.9, persistences.Average(), 0.02);
        Assert.All(persistences, persistence => Assert.InRange(persistence, 0, 1));
    }

    private static double[] Squares(params double[] errors) => Array.ConvertAll(errors, error => error * error);
}
