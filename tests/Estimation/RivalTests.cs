using Grid.Numerics.Algebra;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;
using Grid.Numerics.Simulation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Grid.Tests.Estimation;

public sealed class RivalTests
{
    private static readonly AffinePricing Pricing = new(
        [5, 2, 0.8, 0.3],
        [0.01, 0.02, 0],
        [0.99, 0.01, 0, 0.02, 0.94, 0.02, 0, 0.03, 0.8],
        [0.04, 0.01, 0, 0.01, 0.09, 0, 0, 0, 0.25]
    );

    [Fact]
    public void Affine_prices_agree_with_Monte_Carlo()
    {
        double[] start = [0.5, -1, 0.3],
            maturities = [1, 12, 60, 120];
        var (random, root) = (Draws.Stream(5), PlainFilter.Square(Pricing.Noise, 3).Cholesky().Factor.ToRowMajorArray());
        var discounts = Enumerable
            .Range(0, 4000)
            .Select(_ =>
            {
                var shocks = Enumerable
                    .Range(0, 120)
                    .Select(_ => Dense.Multiply(root, [random.NextNormal(), random.NextNormal(), random.NextNormal()]))
                    .ToArray();
                return Dense.Along(Discounts(shocks, 1), 1, Discounts(shocks, -1));
            })
            .ToArray();

        double[] Discounts(double[][] shocks, double sign)
        {
            var (state, rates) = (start, 0.0);
            return Array.ConvertAll(shocks, shock =>
            {
                rates += Pricing.ShortRate[0] + Dense.Dot(Pricing.ShortRate.AsSpan(1), state);
                state = Dense.Along(Dense.Along(Dense.Multiply(Pricing.Transition, state), 1, Pricing.Intercept), sign, shock);
                return Math.Exp(-rates / 1200) / 2;
            });
        }

        var withoutConvexity = (Pricing with { Noise = new double[9] }).Coefficients([120])[0];
        Assert.All(Pricing.Coefficients(maturities), (coefficients, i) =>
        {
            var prices = Array.ConvertAll(discounts, path => path[(int)maturities[i] - 1]);
            var error = prices.StandardDeviation() / Math.Sqrt(prices.Length);
            Assert.Equal(prices.Mean(), Math.Exp(-maturities[i] * Dense.Dot(coefficients, [1, .. start]) / 1200), 4 * error + 1e-12);
            Assert.True(i < 3 || Math.Abs(prices.Mean() - Math.Exp(-Dense.Dot(withoutConvexity, [1, .. start]) / 10)) > 20 * error);
        });
    }

    [Fact]
    public void The_affine_estimator_finds_the_risk_neutral_persistence()
    {
        double[] maturities = [1, 3, 6, 12, 24, 36, 60, 84, 120],
            state = new double[3];
        var (random, coefficients) = (Draws.Stream(6), Pricing.Coefficients(maturities));
        var values = Enumerable
            .Range(0, 1500)
            .SelectMany(_ =>
            {
                state = [.. state.Select((value, j) => (0.97 - 0.08 * j) * value + (0.2 + 0.15 * j) * random.NextNormal())];
                return coefficients.Select(row => Dense.Dot(row, [1, .. state]) + 0.001 * random.NextNormal());
            });
        var fit = Estimator.Fit(Samples.Model("curve = 'affine'"), new(Month.Of(1900, 1), maturities, values.ToArray()));

        // The principal components are a rotation of the true states, which leaves the eigenvalues alone.
        static IEnumerable<double> Eigenvalues(AffinePricing pricing) =>
            PlainFilter.Square(pricing.Transition, 3).Evd().EigenValues.Select(value => value.Real).Order();
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.Equal(Eigenvalues(Pricing), Eigenvalues(fit.Pricing!), (a, b) => Math.Abs(a - b) < 0.005);
    }

    [Fact]
    public void The_principal_components_forecast_is_the_papers_regression()
    {
        var (yields, spec) = (Samples.Yields(120), Samples.Model("curve = 'principal-components'"));
        var factors = YieldComponents.Of(yields).Factors;
        var forecast = new Forecaster(spec, yields.Maturities, yields.Maturities).Forecast(Estimator.Fit(spec, yields), 1)!;
        var design = Matrix<double>.Build.Dense(120, 4, (t, j) => j == 0 ? 1 : factors[j - 1][t]);
        Assert.All(forecast.Yields, (yield, i) =>
            Assert.Equal(
                design.Row(119) * design.SubMatrix(0, 119, 0, 4).Solve(Vector<double>.Build.Dense(yields.Column(i)[1..])),
                yield,
                1e-9
            )
        );
    }

    [Fact]
    public void Macro_factors_move_a_forecast_as_their_own_forecasts_say()
    {
        var (yields, spec, random) = (
            Samples.Yields(120),
            Samples.Model("curve = 'none', macro_factors = 1, macro_timing = 'current-and-lagged'"),
            Draws.Stream(2)
        );
        var macro = yields.Column(3).Select(yield => yield - 5 + random.NextNormal()).ToArray();
        var fit = RecoveryTests.Describe(new(spec, Observations.For(spec, yields, [macro])));
        var (own, persistence) = (
            fit.Parameters[..4].Select(estimate => estimate.Value).ToArray(),
            Dense.Dot(macro.AsSpan(0, 119), macro.AsSpan(1)) / Dense.Dot(macro.AsSpan(0, 119), macro)
        );
        var (yield, factor) = (yields[119, 0], macro[^1]);
        for (var step = 0; step < 3; step++)
        {
            (yield, factor) = (own[0] + own[1] * yield + own[2] * persistence * factor + own[3] * factor, persistence * factor);
        }

        Assert.Equal(yield, new Forecaster(spec, yields.Maturities, [3]).Forecast(fit.Fit, 3)!.Yields[0], 1e-9);
    }
}
