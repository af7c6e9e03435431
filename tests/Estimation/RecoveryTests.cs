using CsCheck;
using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Families.StateSpace;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Estimation;

/// <summary>Each estimator finds the parameters of data simulated from its own model.</summary>
public sealed class RecoveryTests
{
    private static readonly double[] Maturities = [1, 3, 6, 12, 18, 24, 36, 60, 84, 120, 240];

    [Theory]
    [InlineData("")]
    [InlineData("decay = 'time-varying', burn_in = 12")]
    [InlineData("curve = 'two-factor', decay = 'estimated', dynamics = 'random-walk', covariance = 'full', burn_in = 12")]
    [InlineData("curve = 'four-factor', decay = 'estimated', dynamics = 'var', covariance = 'full'")]
    [InlineData("curve = 'bliss', decay = 'estimated', macro_factors = 1, macro_timing = 'current-and-lagged'")]
    [InlineData("curve = 'svensson', decay = 'estimated', decay_gap = 1, mean = 'shifting-endpoints', macro_factors = 1")]
    [InlineData("curve = 'adjusted-svensson', decay = 'estimated', estimator = 'em', macro_factors = 1")]
    [InlineData("mean = 'markov-switching'")]
    [InlineData("mean = 'markov-switching', decay = 'estimated', estimator = 'em'")]
    public void Maximum_likelihood_lands_within_four_standard_errors(string keys)
    {
        var (problem, truth) = Simulate(Samples.Model(keys), 600);
        var fit = Describe(problem);
        Assert.Equal(FitStatus.Converged, fit.Fit.Status);
        Assert.All(fit.Parameters, (estimate, i) => Assert.Equal(truth[i], estimate.Value, 4 * estimate.StandardError));
    }

    [Theory]
    [InlineData("estimator = 'em'")]
    [InlineData("estimator = 'em', curve = 'adjusted-svensson', decay = 'estimated', macro_factors = 1")]
    [InlineData("estimator = 'em', dynamics = 'var', covariance = 'full'")]
    public void EM_never_lowers_a_linear_likelihood(string keys) =>
        Gen.Int[0, 1000]
            .Holds(
                seed =>
                {
                    var (spec, random, climb) = (Samples.Model(keys), Draws.Stream(seed), new List<double>());
                    var yields = Samples.Yields(80).Map((_, _, yield) => random.NextDouble() < 0.1 ? double.NaN : yield);
                    var (model, window) = (
                        new StateSpaceModel(spec, yields.Maturities),
                        Observations.For(
                            spec,
                            yields,
                            [
                                [.. yields.Period.Months().Select(_ => random.NextNormal())],
                            ]
                        )
                    );
                    LaneScheduler.Run(scheduler =>
                        ExpectationMaximisation.ImproveAsync(model, window, Samples.Parameters(model), scheduler, climb.Add)
                    );
                    Assert.InRange(climb[^1] - climb[0], 10, double.MaxValue);
                    Assert.All(climb.Zip(climb.Skip(1)), step => Assert.True(step.Second >= step.First - 1e-8));
                },
                cases: 3
            );

    [Theory]
    [InlineData("dynamics = 'ar'", 1)]
    [InlineData("dynamics = 'var', macro_factors = 1, macro_timing = 'current-and-lagged'", 1)]
    [InlineData("dynamics = 'ar', forecasts = 'direct'", 6)]
    public void Two_steps_find_the_dynamics(string keys, int horizon)
    {
        var spec = Samples.Model($"estimator = 'two-step', {keys}");
        var oneStep = spec with { Method = Method.OneStep, Projection = Projection.Iterated };
        var (problem, truth) = Simulate(oneStep, 4000, noise: 1e-6);
        var estimates = Describe(problem with { Spec = spec, Horizon = horizon }).Parameters.ToDictionary(estimate => estimate.Name);
        var slopes = new StateSpaceModel(oneStep, Maturities)
            .ParameterNames.Zip(truth)
            .Where(pair => pair.First.Split('.')[1] is "persistence" or "on" or "macro1")
            .ToArray();
        Assert.NotEmpty(slopes);
        Assert.All(slopes, slope =>
        {
            var estimate = estimates.GetValueOrDefault(slope.First)
                ?? estimates[slope.First.Replace("persistence", $"on.{slope.First.Split('.')[0]}")];
            Assert.Equal(Math.Pow(slope.Second, horizon), estimate.Value, 4 * Math.Sqrt(horizon) * estimate.StandardError);
        });
    }

    [Theory]
    [InlineData("curve = 'two-factor'")]
    [InlineData("curve = 'nelson-siegel', decay_bounds = 'free'")]
    [InlineData("curve = 'four-factor'")]
    [InlineData("curve = 'bliss'")]
    [InlineData("curve = 'svensson'")]
    [InlineData("curve = 'adjusted-svensson'")]
    public void A_months_decays_are_found_from_an_exact_curve(string keys) =>
        Gen.Select(Gen.Double[0.1, 0.6], Gen.Double[0.5, 0.9])
            .Holds(
                (first, second) =>
                {
                    var spec = Samples.Model($"decay = 'monthly', {keys}");
                    var family = CurveFamily.Of(spec.Curve)!;
                    var (factors, decays) = (
                        new[] { 5, -2, 3, -4.0 }[..family.Factors],
                        spec.DecayRange.FromBox(new[] { first, second }.AsSpan(0, family.Decays))
                    );
                    var curve = CrossSection.Of(spec).Fit(new(Month.Of(2000, 1), Maturities, family.Yields(factors, decays, Maturities)))[
                        0
                    ];
                    Assert.Equal([.. factors, .. decays], curve.Values, (expected, found) => Math.Abs(found / expected - 1) < 1e-3);
                },
                cases: 10
            );

    [Theory]
    [InlineData(PinnedFactor.Level)]
    [InlineData(PinnedFactor.Slope)]
    [InlineData(PinnedFactor.Curvature)]
    public void A_pinned_factor_is_its_proxy(PinnedFactor pinned)
    {
        var yields = Samples.Yields(1);
        var (near, middle, far) = (yields[0, 0], yields[0, 3], yields[0, 7]);
        var curve = new CrossSection(Curve.NelsonSiegel, 0.06, 0.06, new(), pinned).Fit(yields)[0];
        Assert.Equal(new[] { far, near - far, 2 * middle - far - near }[(int)pinned - 1], curve.Values[(int)pinned - 1]);
        Assert.Equal(
            CurveFamily.Of(Curve.NelsonSiegel)!.Yields(curve.Values, curve.Values.AsSpan(3), yields.Maturities)[2] + curve.Residuals[2],
            yields[0, 2],
            1e-12
        );
    }

    [Theory]
    [InlineData(Dynamics.Arq)]
    [InlineData(Dynamics.Arql)]
    public void ARQ_and_ARQL_find_how_persistence_falls_with_the_standard_error(Dynamics dynamics)
    {
        var random = Draws.Stream(3);
        double Persistence(double error) => dynamics == Dynamics.Arq ? 0.95 - 0.6 * error : 0.95 / (1 + Math.Exp(8 * (error - 0.5)));
        var (errors, path) = (Enumerable.Range(0, 20_000).Select(_ => random.NextDouble()).ToArray(), new double[20_000]);
        for (var t = 1; t < path.Length; t++)
        {
            path[t] = 1 + Persistence(errors[t - 1]) * path[t - 1] + random.NextNormal();
        }

        Assert.All([0.1, 0.5, 0.8], last =>
        {
            var found = FactorEquations.Fit(new() { Dynamics = dynamics }, [new("x", path, [.. errors[..^1], last], 0.5)], [], 1)!.Dynamics;
            Assert.Equal(1, found.Intercept[0], 0.04);
            Assert.Equal(Persistence(last), found.Transition[0, 0], 0.02);
        });
    }

    [Fact]
    public void A_VAR3_of_macro_factors_is_found()
    {
        var (random, first, second) = (Draws.Stream(4), new double[20_000], new double[20_000]);
        for (var t = 3; t < first.Length; t++)
        {
            first[t] = 0.5 + 0.5 * first[t - 1] + 0.2 * second[t - 3] + random.NextNormal();
            second[t] = -0.3 * first[t - 2] + 0.4 * second[t - 1] + random.NextNormal();
        }

        var outlook = MacroProcess.Fit(new() { MacroFactors = 2, MacroDynamics = MacroDynamics.Var3 }, [first, second])!.Outlook;
        Assert.Equal([0.5, 0, 0, 0, 0, 0.2, 0, 0.4, -0.3, 0, 0, 0], outlook.Transition[..12], (a, b) => Math.Abs(a - b) < 0.03);
        Assert.Equal(0.5 + 0.5 * first[^1] + 0.2 * second[^3], outlook.After(1).Mean[0], 0.1);
        Assert.Equal(first[^1], outlook.After(2).Mean[4]);
    }

    internal static InSampleFit Describe(FitProblem problem) =>
        LaneScheduler.Run(async scheduler =>
            await InSampleFit.DescribeAsync(problem, await Estimator.FitAsync(problem, scheduler), scheduler)
        );

    private static (FitProblem Problem, double[] Truth) Simulate(ModelSpec spec, int months, double noise = 0.0025)
    {
        var (random, model) = (Draws.Stream(11), new StateSpaceModel(spec, Maturities));
        var truth = Samples.Parameters(model, [.. Maturities.Select(maturity => ($"noise.variance.{maturity}", noise))]);
        double[][] macro =
        [
            [.. Enumerable.Range(0, months).Select(_ => random.NextNormal())],
        ];
        var yields = Samples.Simulate(model.SystemAt(truth), months, random, Observations.For(spec, Samples.Yields(1), macro).Regressors);
        return (new(spec, Observations.For(spec, yields, macro)), truth);
    }
}
