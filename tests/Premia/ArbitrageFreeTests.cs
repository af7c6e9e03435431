using CsCheck;
using Grid.Numerics.Algebra;
using Grid.Numerics.Families.ArbitrageFree;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Simulation;
using MathNet.Numerics;

namespace Grid.Tests.Premia;

public sealed class ArbitrageFreeTests
{
    private static readonly SmallMatrix Root = new(3, 3, [0.8, 0, 0, -0.5, 1.0, 0, 0.4, -0.3, 2.2]);
    private static readonly ArbitrageFreeCurve Curve = new([6, -2, -0.5], [0.2, 0.4, 1.0], Root * Root.Transposed(), 0.05);
    private static readonly double[] Noise = [.. Samples.Maturities.Select(maturity => 0.002 + maturity / 60_000)];

    [Fact]
    public void The_convexity_term_is_the_integral_that_defines_it() =>
        Gen.Select(Gen.Double[Math.Log(0.005), Math.Log(1.8)], Gen.Double[Math.Log(0.01), Math.Log(600)])
            .Holds(
                (logDecay, logMaturity) =>
                {
                    var (decay, years) = (12 * Math.Exp(logDecay), Math.Exp(logMaturity) / 12);
                    double Variance(double s)
                    {
                        var slope = (1 - Math.Exp(-decay * s)) / decay;
                        double[] exposure = [s, slope, slope - s * Math.Exp(-decay * s)];
                        return Dense.Dot(exposure, Dense.Multiply(Curve.Covariance.Values, exposure));
                    }

                    var expected = -Integrate.GaussLegendre(Variance, 0, years, 512) / (200 * years);
                    var term = (Curve with { Decay = decay / 12 }).Rows([12 * years])[0][0];
                    Assert.Equal(expected, term, 1e-6 * Math.Abs(expected));
                },
                cases: 200
            );

    /// <summary>
    /// Under the pricing measure the level is a random walk, and the slope reverts to the curvature as that reverts to zero.
    /// </summary>
    [Fact]
    public void Yields_are_those_of_simulated_bond_prices_which_the_curve_without_its_convexity_misses()
    {
        const int Pairs = 6000;
        const double Step = 1.0 / 12;
        double[] maturities = [12, 60, 120];
        double[] start = [5, -2, 1];
        var (random, prices, pull) = (Draws.Stream(1), new double[maturities.Length], 12 * Curve.Decay * Step / 2);
        double[] HalfStep(double[] x) => [x[0], Math.Exp(-pull) * (x[1] + pull * x[2]), Math.Exp(-pull) * x[2]];
        for (var pair = 0; pair < Pairs; pair++)
        {
            var shocks = Enumerable
                .Range(0, 120)
                .Select(_ => Dense.Multiply(Root.Values, [random.NextNormal(), random.NextNormal(), random.NextNormal()]))
                .ToArray();
            foreach (var sign in new[] { 1, -1 })
            {
                var (state, interest) = (start, 0.0);
                for (var month = 1; month <= 120; month++)
                {
                    var next = HalfStep(Dense.Along(HalfStep(state), sign * Math.Sqrt(Step), shocks[month - 1]));
                    (interest, state) = (interest + Step * (state[0] + state[1] + next[0] + next[1]) / 200, next);
                    if (Array.IndexOf(maturities, month) is >= 0 and var i)
                    {
                        prices[i] += Math.Exp(-interest) / (2 * Pairs);
                    }
                }
            }
        }

        var rows = Curve.Rows(maturities);
        Assert.All(
            rows,
            (row, i) => Assert.Equal(-1200 * Math.Log(prices[i]) / maturities[i], row[0] + Dense.Dot(row.AsSpan(1), start), 0.006)
        );
        Assert.True(rows[^1][0] < -0.1);
    }

    [Theory]
    [InlineData("decay = 0.05")]
    [InlineData("decay = 'estimated', covariance = 'full'")]
    [InlineData("decay = 'estimated', noise = 'common'")]
    public void The_lanes_give_the_plain_likelihood_and_its_gradient_with_yields_missing(string keys)
    {
        var model = new ArbitrageFreeSystem(Samples.Model($"family = 'arbitrage-free', {keys}"), Samples.Maturities);
        var yields = Samples.Yields(30).Map((t, i, yield) => t == 7 || (t + i) % 11 == 0 ? double.NaN : yield);
        var free = model.Layout.ToFree(model.ParametersOf(Curve, Noise));
        Likelihoods.AssertEqualToPlain(model, yields, free, system => PlainFilter.Run(system, new(yields, [])).LogLikelihood);
    }

    [Theory]
    [InlineData("diagonal")]
    [InlineData("full")]
    public void Known_parameters_and_their_premia_are_recovered(string covariance)
    {
        var spec = Samples.Model($"family = 'arbitrage-free', decay = 'estimated', covariance = '{covariance}'");
        var model = new ArbitrageFreeSystem(spec, Samples.Maturities);
        var truth = model.ParametersOf(Curve, Noise);
        var yields = Samples.Simulate(model.SystemAt(truth), 1200, Draws.Stream(2));
        var fit = Likelihoods.AssertRecovered(spec, yields, truth).Fit;
        Assert.Equal(Curve.Decay, fit.Decays[0], 0.001);

        // The expected rate is the mean of the forecasts of the instantaneous yield.
        var parts = new ArbitrageFreeFamily().Decompose(spec, new(yields, []), fit, [120]);
        double ShortRate(int horizon) =>
            new ArbitrageFreeFamily().Forecast(fit, new(spec, yields.Maturities, [0], horizon, false)).Yields[0];
        Assert.Equal(Enumerable.Range(0, 120).Average(h => (ShortRate(h) + ShortRate(h + 1)) / 2), parts.ExpectedRate[1199, 0], 1e-3);
        Assert.Equal(yields[1199, 7], parts.Fitted[1199, 0], 0.2);
    }

    /// <summary>The search passes the bounds of the rates of reversion, and ends at least 1.8 lower if one of them stays there.</summary>
    [Theory]
    [InlineData("2002-12", 2648.685)]
    [InlineData("2012-12", 6417.386)]
    public async Task A_rate_of_reversion_returns_from_its_bound_on_British_curves(string to, double top)
    {
        using var workspace = new Workspace();
        var file = Path.Combine(Needs.PublishersFiles(), "boe-GLC-nominal-month-end-1970-2015.xlsx");
        var rows = await workspace.RowsAsync("fit", "wu-xia-2016", "--model", "AFNS", "--yields", file, "--to", to);
        Assert.InRange(rows.Single(row => row["name"] == "log_likelihood").Number("value"), top, double.MaxValue);
    }
}
