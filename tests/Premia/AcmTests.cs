using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Acm;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using MathNet.Numerics.Statistics;

namespace Grid.Tests.Premia;

public sealed class AcmTests
{
    // Three independent factors in percent, which sum to the short rate's distance from its mean.
    private const double MeanRate = 4;

    private static readonly double[] Persistence = [0.96, 0.9, 0.7];
    private static readonly double[] PricedPersistence = [0.995, 0.95, 0.8];
    private static readonly double[] PricedDrift = [0.02, 0.01, 0];
    private static readonly double[] Volatility = [0.25, 0.3, 0.3];
    private static readonly ModelSpec Spec = Samples.Model("family = 'acm', factors = 3");

    [Fact]
    public void Known_dynamics_prices_and_premia_are_recovered()
    {
        var (yields, neutral) = Economy(12_000);
        var fit = Estimator.Fit(Spec, yields);
        var parts = new AcmFamily().Decompose(Spec, new(yields, []), fit, [120]);
        var months = Enumerable.Range(0, yields.Months).ToArray();
        Assert.InRange(months.Max(t => Math.Abs(parts.Fitted[t, 0] - yields[t, 119])), 0, 0.002);
        Assert.InRange(months.Select(t => parts.TermPremium(t, 0) - (yields[t, 119] - neutral[t])).RootMeanSquare(), 0, 0.1);
        Assert.InRange(months.Select(t => yields[t, 119] - neutral[t]).RootMeanSquare(), 1, 2);

        var roots = Grid.Numerics.Filters.Plain.PlainFilter.Square(fit.Outlooks[0]!.Transition, 3).Evd().EigenValues;
        Assert.All(roots.Select(root => root.Real).OrderDescending(), (root, k) => Assert.Equal(Persistence[k], root, 0.02));
        var forecast = new Forecaster(Spec, yields.Maturities, [1, 121]).Forecast(fit, 1)!;
        Assert.Equal(Math.Sqrt(Dense.Dot(Volatility, Volatility)), forecast.Deviations![0], 0.01);
        Assert.True(double.IsNaN(forecast.Yields[1]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void The_components_are_the_plain_ones_of_smooth_and_of_rough_curves(double noise)
    {
        var random = Draws.Stream(8);
        var yields = YieldInterpolation.At(Samples.Yields(90), [.. Enumerable.Range(3, 118).Select(n => (double)n)]);
        var columns = Enumerable.Range(0, 118).Select(yields.Map((_, _, yield) => yield + noise * random.NextNormal()).Column).ToArray();
        var plain = PrincipalComponents.Of(columns, standardise: false).Factors[..5].SelectMany(factor => factor).ToArray();
        var fast = CurveComponents.Of(columns, 5).SelectMany(factor => factor).ToArray();
        Assert.Equal(plain, fast, (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void A_proxy_that_is_a_line_in_the_short_rate_mends_its_early_months()
    {
        var yields = Economy(200).Yields;
        var spoiled = yields.Map((t, i, yield) => t < 60 && i == 0 ? yield + Math.Sin(t) : yield);
        var proxy = yields.Column(0).Select((rate, t) => t < 190 ? 2 * rate + 1 : double.NaN).ToArray();
        var spec = Samples.Model("family = 'acm', factors = 3, short_rate_proxy = 'FUNDS', proxy_until = '1904-12'");
        double Expected(ModelSpec model, YieldPanel data) =>
            new AcmFamily().Decompose(model, new(data, []) { RawSeries = proxy }, new(), [120]).ExpectedRate[199, 0];
        Assert.Equal(Expected(Spec, yields), Expected(spec, spoiled), 1e-9);
        Assert.NotEqual(Expected(Spec, yields), Expected(Spec, spoiled), 1e-3);

        ModelFit Fit(int months, double[] series) =>
            LaneScheduler.Run(scheduler =>
                Estimator.FitAsync(
                    new(spec, new(spoiled.Slice(new(yields.First, yields.First + (months - 1))), []) { RawSeries = series }),
                    scheduler
                )
            );
        Assert.Contains("10 months of FUNDS after 1904-12", Fit(70, proxy[..70]).Reason);
        Assert.Contains("FUNDS has no value in 1900-01", Fit(200, [double.NaN, .. proxy[1..]]).Reason);
    }

    [Fact]
    public void Months_without_a_curve_are_passed_over_even_at_the_end()
    {
        var yields = Economy(200).Yields;
        var gapped = yields.Map((t, _, yield) => t is 50 or >= 198 ? double.NaN : yield);
        var shorter = gapped.Slice(new(yields.First, yields.Last - 2));
        var forecaster = new Forecaster(Spec, yields.Maturities, [60]);
        var (carried, direct) = (
            forecaster.Forecast(Estimator.Fit(Spec, gapped), 1)!,
            forecaster.Forecast(Estimator.Fit(Spec, shorter), 3)!
        );
        Assert.Equal([.. direct.Yields, .. direct.Deviations!], (double[])[.. carried.Yields, .. carried.Deviations!]);
    }

    [Theory]
    [InlineData(30, 3, 0, "29 monthly returns")]
    [InlineData(200, 5, 0, "move in 3 ways")]
    [InlineData(200, 1, 3, "its prices miss")]
    public void A_window_that_cannot_be_priced_fails_with_the_reason(int months, int factors, double ripple, string reason)
    {
        var yields = Economy(months).Yields.Map((t, i, yield) => yield + ripple * Math.Sin(t * (i + 1.0)));
        var fit = Estimator.Fit(Samples.Model($"family = 'acm', factors = {factors}"), yields);
        Assert.Equal(FitStatus.Failed, fit.Status);
        Assert.Contains(reason, fit.Reason);
    }

    /// <summary>Yields at 1 to 120 months, and the risk-neutral one at 120.</summary>
    private static (YieldPanel Yields, double[] Neutral) Economy(int months)
    {
        var (random, state, values, neutral) = (Draws.Stream(6), new double[3], new List<double>(), new double[months]);
        for (var t = 0; t < months; t++)
        {
            state = [.. state.Select((x, k) => Persistence[k] * x + Volatility[k] * random.NextNormal())];
            values.AddRange(Curve(state, PricedPersistence, PricedDrift));
            neutral[t] = Curve(state, Persistence, new double[3])[^1];
        }

        return (new(Month.Of(1900, 1), [.. Enumerable.Range(1, 120).Select(n => (double)n)], values.ToArray()), neutral);
    }

    /// <summary>A yield is the mean of the summed short rates less half their variance, over its months.</summary>
    private static double[] Curve(double[] state, double[] persistence, double[] drift)
    {
        var (yields, expected, exposure, sum) = (new double[120], (double[])state.Clone(), new double[3], 0.0);
        for (var n = 0; n < yields.Length; n++)
        {
            sum += MeanRate;
            for (var k = 0; k < 3; k++)
            {
                sum += expected[k] - Math.Pow(exposure[k] * Volatility[k], 2) / 2400;
                (expected[k], exposure[k]) = (drift[k] + persistence[k] * expected[k], 1 + persistence[k] * exposure[k]);
            }

            yields[n] = sum / (n + 1);
        }

        return yields;
    }
}
