using CsCheck;
using Grid.Numerics.Algebra;
using Grid.Numerics.Families.ShadowRate;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Simd;
using Grid.Numerics.Simulation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Grid.Tests.Premia;

public sealed class ShadowRateTests
{
    private const double Bound = 0.25;
    private const double NoiseDeviation = 0.05;

    private static readonly int[] Aheads = [3, 6, 12, 24, 60, 84, 120];
    private static readonly SmallMatrix Root = new(3, 3, [0.3, 0, 0, -0.25, 0.25, 0, -0.01, 0.003, 0.03]);
    private static readonly ShadowCurve Curve = new(7, 0.995, 0.95, Root * Root.Transposed(), Bound);
    private static readonly double[] Intercept = [-0.12, -0.1, 0];
    private static readonly double[] Transition = [0.97, 0, 0.2, 0, 0.95, 0.5, 0, 0, 0.9];
    private static readonly double[] Truth = ShadowSystem.ParametersOf(Curve, Intercept, Transition, NoiseDeviation * NoiseDeviation);
    private static readonly ShadowSystem Model = new(Aheads, Bound, unit: 1);

    [Fact]
    public unsafe void The_normal_law_on_lanes_is_the_librarys()
    {
        foreach (var z in Enumerable.Range(-1500, 3001).Select(step => step / 100.0).Concat([-1e9, 1e9]))
        {
            var below = LaneNormal.Distribution(PortableLanes.Of(z), out var density);
            Assert.Equal(Normal.CDF(0, 1, z), LaneMath.Lane(&below, 0), 1e-14);
            Assert.Equal(Normal.PDF(0, 1, z), LaneMath.Lane(&density, 0), 1e-15);
        }
    }

    [Fact]
    public void The_lanes_give_the_plain_likelihood_and_its_gradient_with_rates_missing() =>
        Gen.Int[0, 1000]
            .Holds(
                seed =>
                {
                    var (random, free) = (Draws.Stream(seed), Model.Layout.ToFree(Truth));
                    var rates = Forwards(24, seed, [-4, -3, 0])
                        .Rates.Map((t, _, rate) => t == 5 || random.NextDouble() < 0.1 ? double.NaN : rate);
                    free = Array.ConvertAll(free, coordinate => coordinate * (1 + 0.005 * random.NextNormal()));
                    Likelihoods.AssertEqualToPlain(Model, rates, free, system => PlainShadowFilter.Run(system, rates).LogLikelihood);
                },
                cases: 4
            );

    [Fact]
    public void A_pass_has_the_same_digits_beside_a_longer_window_and_nearly_so_on_other_lanes()
    {
        var explosive = (double[])Truth.Clone();
        explosive[4] = 3;
        FilterPass Pass(int months) => new(Model.SystemAt(explosive), new(Forwards(months, 1, [-4, -3, 0]).Rates, []));
        var (alone, beside, wide) = (Pass(30), Pass(30), Pass(30));
        new ShadowLaneFilter<PortableLanes>(Model.Shape).Run([alone]);
        new ShadowLaneFilter<PortableLanes>(Model.Shape).Run([Pass(900), beside]);
        new ShadowLaneFilter<WideLanes>(Model.Shape).Run([null, null, null, null, null, wide]);
        Assert.True(double.IsFinite(alone.LogLikelihood));
        Assert.Equal([alone.LogLikelihood, .. alone.Gradient.Values], (double[])[beside.LogLikelihood, .. beside.Gradient.Values]);
        Assert.Equal(alone.LogLikelihood, wide.LogLikelihood, 1e-9 * Math.Abs(alone.LogLikelihood));
        var plain = PlainShadowFilter.Run(alone.System, alone.Observations.Yields).Filtered[^1];
        Assert.All(beside.Last!.Regimes[0].Mean, (mean, k) => Assert.Equal(plain.Mean[k], mean, 1e-7));
    }

    [Fact]
    public void Known_parameters_and_the_shadow_rate_are_recovered()
    {
        var (rates, shadow) = Forwards(900, 3, [-2, -1, 0]);
        Assert.InRange(shadow.Count(rate => rate < Bound), 50, 400);

        // Any yields will do that have these forward rates.
        double[] maturities = [.. Aheads.SelectMany(ahead => new double[] { ahead, ahead + 1 })];
        double Yield(int t, int i) => i % 2 == 0 ? 3 : (rates[t, i / 2] + 3 * maturities[i - 1]) / maturities[i];
        var yields = new YieldPanel(rates.First, maturities, SmallMatrix.Build(rates.Months, maturities.Length, Yield).Values);
        var details = Likelihoods.AssertRecovered(Samples.Model("family = 'shadow-rate', lower_bound = 0.25"), yields, Truth);
        var errors = details.Paths.Single(path => path.Name == "shadow_rate").Filtered.Zip(shadow, (found, known) => found - known);
        Assert.InRange(errors.Skip(12).RootMeanSquare(), 0, 0.2);
    }

    /// <summary>The forward rates are Wu and Xia's approximation, which they find good to a few basis points.</summary>
    [Fact]
    public void Yields_at_the_bound_are_close_to_those_of_simulated_bond_prices()
    {
        double[] start = [-4, -4.5, 0];
        var pricing = new FactorOutlook(
            start,
            new double[9],
            new double[3],
            [0.995, 0, 0, 0, 0.95, 1, 0, 0, 0.95],
            Curve.Covariance.Values
        );
        var paths = ShortRates(pricing, 120, 4000);
        double[] maturities = [1, 12, 60, 120];
        var yields = new ShadowYields(Curve, maturities, 121).At(start);
        double Price(int months) => paths.Average(path => Math.Exp(-path[..months].Sum() / 1200));
        Assert.All(maturities, (months, i) => Assert.Equal(-1200 * Math.Log(Price((int)months)) / months, yields[i], 0.03));
    }

    [Fact]
    public void Expected_rates_and_the_moments_of_forecasts_are_those_of_simulations()
    {
        var now = new FactorOutlook([-4, -4, 0], new double[9], Intercept, Transition, Curve.Covariance.Values);
        var model = new ShadowYields(Curve, [3, 24, 60.5, 200], 121);
        var expected = model.ExpectedRates(now);
        Assert.Equal(ShortRates(now, 24, 4000).Average(path => path.Average()), expected[1], 0.015);
        Assert.True(double.IsNaN(expected[3]));

        var (law, random) = (now.After(6), Draws.Stream(5));
        var draws = Enumerable
            .Range(0, 8000)
            .Select(_ => model.At(Enumerable.Range(0, 6).Aggregate(now.Mean, (x, _) => Next(now, x, Shock(random)))))
            .ToArray();
        var (means, variances) = model.Over(law.Mean, SmallMatrix.Square(law.Covariance), withVariances: true);
        for (var i = 0; i < 3; i++)
        {
            var (mean, deviation) = draws.Select(yields => yields[i]).MeanStandardDeviation();
            Assert.Equal(mean, means[i], 4 * deviation / Math.Sqrt(draws.Length));
            Assert.Equal(deviation, Math.Sqrt(variances[i]), 0.15 * deviation);
        }
    }

    private static double[] Shock(Random random) =>
        Dense.Multiply(Root.Values, [random.NextNormal(), random.NextNormal(), random.NextNormal()]);

    private static double[] Next(FactorOutlook dynamics, double[] state, double[] shock, int sign = 1) =>
        Dense.Along(Dense.Along(Dense.Multiply(dynamics.Transition, state), 1, dynamics.Intercept), sign, shock);

    /// <summary>Paths in antithetic pairs.</summary>
    private static double[][] ShortRates(FactorOutlook now, int months, int pairs)
    {
        var paths = new double[2 * pairs][];
        for (var path = 0; path < paths.Length; path++)
        {
            var (random, state) = (Draws.Stream(4, path / 2), now.Mean);
            paths[path] = new double[months];
            for (var t = 0; t < months; t++)
            {
                paths[path][t] = Math.Max(Bound, Curve.ShadowRate(state));
                state = Next(now, state, Shock(random), path % 2 == 0 ? 1 : -1);
            }
        }

        return paths;
    }

    private static (YieldPanel Rates, double[] Shadow) Forwards(int months, int seed, double[] state)
    {
        var (random, terms, rates, shadow) = (Draws.Stream(seed), Curve.Terms(Aheads), new List<double>(), new double[months]);
        var dynamics = new FactorOutlook(state, [], Intercept, Transition, []);
        for (var t = 0; t < months; t++)
        {
            shadow[t] = Curve.ShadowRate(state);
            foreach (var term in terms)
            {
                var excess = ShadowCurve.PositivePart(term.Intercept + Dense.Dot(term.Loadings, state) - Bound, term.Deviation).Value;
                rates.Add(Bound + excess + NoiseDeviation * random.NextNormal());
            }

            state = Next(dynamics, state, Shock(random));
        }

        return (new(Month.Of(1900, 1), Model.Shape.Maturities, rates.ToArray()), shadow);
    }
}
