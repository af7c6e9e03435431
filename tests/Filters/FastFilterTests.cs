using CsCheck;
using Grid.Numerics.Algebra;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Models;
using Grid.Numerics.Simd;
using Grid.Numerics.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Tests.Filters;

public sealed class FastFilterTests
{
    public static TheoryData<string> Models =>
        [
            "",
            "macro_factors = 2, burn_in = 12",
            "curve = 'two-factor', mean = 'shifting-endpoints'",
            "mean = 'shifting-endpoints'",
            "volatility = 'garch'",
            "volatility = 'garch', decay = 'estimated'",
            "noise = 'common', decay = 'estimated'",
            "decay = 'time-varying'",
            "decay = 'time-varying', filter = 'unscented'",
            "decay = 'time-varying', filter = 'unscented', rho = 0.3, dynamics = 'var', covariance = 'full'",
            "decay = 'time-varying', volatility = 'garch', macro_factors = 2",
            "decay = 'time-varying', filter = 'unscented', volatility = 'garch', macro_factors = 2",
            "curve = 'two-factor', decay = 'estimated', dynamics = 'random-walk', covariance = 'full'",
            "curve = 'four-factor', decay = 'estimated', dynamics = 'var', covariance = 'full', initial_state = 'sample'",
            "curve = 'bliss', decay = 'estimated', dynamics = 'var', macro_factors = 1, macro_timing = 'current-and-lagged'",
            "curve = 'svensson', decay = 'estimated', decay_gap = 6.69, mean = 'shifting-endpoints', macro_factors = 2",
            "mean = 'shifting-endpoints', dynamics = 'var', covariance = 'full', volatility = 'garch'",
            "mean = 'markov-switching', burn_in = 6",
            "curve = 'adjusted-svensson', decay = 'estimated', mean = 'markov-switching', dynamics = 'var', macro_factors = 1",
        ];

    [Theory]
    [MemberData(nameof(Models))]
    public void The_fast_filter_equals_its_plain_twin(string keys) =>
        Gen.Int[0, 1_000_000]
            .Holds(
                seed =>
                {
                    var (model, window, free) = Draw(keys, seed);
                    var system = model.SystemAt(model.Layout.ToParameters(free));
                    var plain = system.Shape.TwoRegimes
                        ? PlainKimFilter.Run(system, window).LogLikelihood
                        : PlainFilter.Run(system, window).LogLikelihood;
                    var tolerance = ToleranceOf(system.Shape) + 1e-8 * Math.Abs(plain);
                    Assert.Equal(plain, LaneScheduler.Run(new FilterPass(system, window)).LogLikelihood, tolerance);
                },
                cases: 8
            );

    [Theory]
    [MemberData(nameof(Models))]
    public void The_gradient_equals_finite_differences(string keys) =>
        Gen.Int[0, 1_000_000]
            .Holds(
                seed =>
                {
                    const double Step = 1e-5;
                    var (model, window, free) = Draw(keys, seed);
                    var values = LaneScheduler.Run(scheduler =>
                    {
                        var likelihood = new Likelihood(model, window, scheduler);
                        var moved = free.SelectMany(
                            (_, i) => new[] { Step, -Step }.Select(step => free.Select((value, j) => value + (i == j ? step : 0)).ToArray())
                        );
                        return Task.WhenAll(moved.Append(free).Select(likelihood.EvaluateAsync));
                    });
                    Assert.All(values[^1].Gradient, (exact, i) =>
                        Assert.Equal((values[2 * i].Value - values[2 * i + 1].Value) / (2 * Step), exact, 1e-4 * (1 + Math.Abs(exact)))
                    );
                },
                cases: 3
            );

    [Theory]
    [MemberData(nameof(Models))]
    public void No_digit_depends_on_the_other_lanes(string keys)
    {
        FilterPass[] Passes() =>
            [
                .. Enumerable
                    .Range(0, 11)
                    .Select(seed => Draw(keys, seed))
                    .Select(drawn => new FilterPass(drawn.Model.SystemAt(drawn.Model.Layout.ToParameters(drawn.Free)), drawn.Window)),
            ];
        var together = Passes();
        LaneScheduler.Run(async scheduler =>
        {
            await Task.WhenAll(together.Select(scheduler.ChannelFor(together[0].System.Shape).RunAsync));
            return true;
        });
        Assert.All(Passes().Select(LaneScheduler.Run), (alone, k) =>
            Assert.Equal(
                [alone.LogLikelihood, .. alone.Gradient.Values],
                (double[])[together[k].LogLikelihood, .. together[k].Gradient.Values]
            )
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("decay = 'estimated', dynamics = 'var', covariance = 'full'")]
    [InlineData("volatility = 'garch'")]
    [InlineData("decay = 'time-varying'")]
    [InlineData("decay = 'time-varying', volatility = 'garch'")]
    public void Yields_without_noise_cost_no_accuracy(string keys) =>
        Gen.Int[0, 1_000_000]
            .Holds(
                seed =>
                {
                    const double Step = 1e-4;
                    var (model, window, free) = Draw(keys, seed);
                    var system = model.SystemAt(model.Layout.ToParameters(free));
                    system.MeasurementVariances[1] = system.MeasurementVariances[^2] = 1e-8;
                    var pass = LaneScheduler.Run(new FilterPass(system, window));
                    Assert.Equal(PlainFilter.Run(system, window).LogLikelihood, pass.LogLikelihood, 1e-5);

                    // The derivative by the logarithm of the level's variance.
                    var variance = system.StateCovariance[0];
                    double PlainAt(double change)
                    {
                        system.StateCovariance[0] = variance * Math.Exp(change);
                        return PlainFilter.Run(system, window).LogLikelihood;
                    }

                    Assert.Equal((PlainAt(Step) - PlainAt(-Step)) / (2 * Step), variance * pass.Gradient.StateCovariance[0], 1e-4);
                },
                cases: 4
            );

    [Fact]
    public void Sigma_points_tend_to_the_closed_form_as_the_square_of_their_spread()
    {
        double Gap(string rho)
        {
            var (model, window, free) = Draw($"decay = 'time-varying', filter = 'unscented', rho = {rho}", 1);
            var (limit, _, _) = Draw("decay = 'time-varying', filter = 'unscented'", 1);
            var parameters = model.Layout.ToParameters(free);
            return PlainFilter.Run(model.SystemAt(parameters), window).LogLikelihood
                - LaneScheduler.Run(new FilterPass(limit.SystemAt(parameters), window)).LogLikelihood;
        }

        Assert.Equal(100, Gap("0.03") / Gap("0.003"), 2.0);
    }

    [Fact]
    public unsafe void The_exponential_on_lanes_equals_the_plain_one() =>
        Gen.Double[-700, 700]
            .Holds(
                x =>
                {
                    var (power, lessOne) = (LaneMath.Exp(PortableLanes.Of(x)), LaneMath.Expm1(PortableLanes.Of(x * 1e-12)));
                    Assert.Equal(1, LaneMath.Lane(&power, 0) / Math.Exp(x), 1e-14);
                    Assert.Equal(x * 1e-12 * (1 + x * 5e-13), LaneMath.Lane(&lessOne, 0), Math.Abs(x) * 1e-26);
                },
                cases: 500
            );

    [Fact]
    public void Small_matrices_equal_MathNet() =>
        Gen.Select(Gen.Int[1, 9], Gen.Int[0, 1_000_000])
            .Holds(
                (size, seed) =>
                {
                    var random = Draws.Stream(seed);
                    SmallMatrix Random(double scale) => SmallMatrix.Build(size, size, (_, _) => scale * random.NextNormal());
                    void Equal(Matrix<double> plain, SmallMatrix fast) =>
                        Assert.Equal(plain.ToRowMajorArray(), fast.Values, (x, y) => Math.Abs(x - y) < 1e-7 * (1 + Math.Abs(x)));
                    Matrix<double> Plain(SmallMatrix matrix) => PlainFilter.Square(matrix.Values, size);
                    var (a, b, stable) = (Random(1), Random(1), Random(0.25 / size));
                    var stationary = stable.StationaryCovariance(a * a.Transposed());
                    Equal(Plain(a) * Plain(b), a * b);
                    Equal(Plain(a).Solve(Plain(b)), a.Solve(b));
                    Equal(
                        Plain(stable) * Plain(stationary) * Plain(stable).Transpose() + Plain(a).TransposeAndMultiply(Plain(a)),
                        stationary
                    );
                    Equal(
                        Plain(a).Solve(Plain(b)).SubMatrix(0, size, 0, 1),
                        SmallMatrix.Column(
                            new LeastSquares([.. Plain(a).EnumerateColumns().Select(column => column.ToArray())])
                                .Solve(Plain(b).Column(0).ToArray())
                                .Coefficients
                        )
                    );
                },
                cases: 50
            );

    /// <summary>
    /// For a log likelihood. At the default spread, sigma points differ by up to 1e-4 from their limit, which the fast filter takes.
    /// </summary>
    internal static double ToleranceOf(FilterShape shape) =>
        shape.Kind == FilterKind.Unscented && shape.Unscented == new UnscentedSettings() ? 1e-4 : 1e-6;

    /// <summary>
    /// A window of random length with parameters near plausible ones. Its gaps are scattered, or leave the filter time to settle.
    /// </summary>
    private static (StateSpaceModel Model, Observations Window, double[] Free) Draw(string keys, int seed)
    {
        var (random, spec) = (Draws.Stream(seed), Samples.Model(keys));
        var (months, scattered) = (30 + random.Next(60), seed % 3 == 0);
        bool IsMissing(int t, int i) => t == seed % 40 || (scattered ? random.NextDouble() < 0.1 : i == seed % 5 && t < seed % 50);
        var yields = Samples.Yields(months).Map((t, i, yield) => IsMissing(t, i) ? double.NaN : yield);
        var window = Observations.For(
            spec,
            yields,
            [.. Enumerable.Range(0, 2).Select(_ => yields.Period.Months().Select(_ => random.NextNormal()).ToArray())]
        );
        var model = StateSpaceModel.For(new(spec, window));
        return (model, window, [.. model.Layout.ToFree(Samples.Parameters(model)).Select(value => value + 0.02 * random.NextNormal())]);
    }
}
