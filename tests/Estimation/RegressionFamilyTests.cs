using CsCheck;
using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;

namespace Grid.Tests.Estimation;

public sealed class RegressionFamilyTests
{
    private const string EachStep = "curve = \"principal-components\", components = \"each-step\"";

    private static readonly YieldPanel Yields = Samples.Yields(120);

    [Theory]
    [InlineData("curve = \"principal-components\"")]
    [InlineData(EachStep)]
    [InlineData("curve = \"affine\"")]
    public void Blank_months_and_scattered_gaps_leave_a_forecast_from_components_within_its_band(string keys)
    {
        var spec = Samples.Model(keys);
        var whole = Forecast(spec, Yields, 1);
        Gen.Select(Gen.Int[0, 118], Gen.Int[0, 2])
            .Holds(
                (month, kind) =>
                {
                    bool IsGap(int t, int i) =>
                        kind switch
                        {
                            0 => t == month || t == 118,
                            1 => t == month && i > 0,
                            _ => t == (month + 7 * i) % 119,
                        };
                    var gapped = Forecast(spec, Yields.Map((t, i, yield) => IsGap(t, i) ? double.NaN : yield), 1);
                    Assert.All(gapped.Yields, (yield, i) => Assert.Equal(whole.Yields[i], yield, whole.Deviations![i]));
                    Assert.All(gapped.Deviations!, (deviation, i) => Assert.Equal(whole.Deviations![i], deviation, 0.1));
                },
                cases: 9
            );
        var last = Estimator.Fit(spec, Yields.Map((t, _, yield) => t == 119 ? double.NaN : yield));
        Assert.Equal((FitStatus.Failed, "the window's last month has no yields"), (last.Status, last.Reason));
    }

    [Fact]
    public void A_blank_month_takes_only_its_two_pairs_of_months_out_of_the_regression()
    {
        int[] months = [.. Enumerable.Range(0, 120).Where(t => t != 118)];
        var factors = PrincipalComponents.Of(Yields.Maturities.Select((_, i) => Array.ConvertAll(months, t => Yields[t, i])), false)
            .Factors;
        var design = Matrix<double>.Build.Dense(119, 4, (t, j) => j == 0 ? 1 : factors[j - 1][t]);
        var targets = Matrix<double>.Build.Dense(117, 8, (t, i) => Yields[t + 1, i]);
        var expected = design.Row(118) * design.SubMatrix(0, 117, 0, 4).QR().Solve(targets);
        var blanked = Yields.Map((t, _, yield) => t == 118 ? double.NaN : yield);
        Assert.All(
            Forecast(Samples.Model("curve = \"principal-components\""), blanked, 1).Yields,
            (yield, i) => Assert.Equal(expected[i], yield, 1e-9)
        );
    }

    [Fact]
    public void Extracting_at_each_step_equals_doing_so_on_the_whole_growing_panel()
    {
        static Matrix<double> Standardised(Matrix<double> panel) =>
            Matrix<double>.Build.DenseOfColumnVectors(
                panel.EnumerateColumns().Select(y => (y - y.Mean()) / y.PopulationStandardDeviation())
            );
        static Matrix<double> Loadings(Matrix<double> panel) => Standardised(panel).Svd().VT.SubMatrix(0, 3, 0, 8).Transpose();

        var panel = Matrix<double>.Build.Dense(120, 8, (t, i) => Yields[t, i]);
        var lagged = panel.RemoveRow(119);
        var first = Loadings(lagged);
        var coefficients = (Standardised(lagged) * first)
            .InsertColumn(0, Vector<double>.Build.Dense(119, 1))
            .QR()
            .Solve(panel.RemoveRow(0));
        for (var step = 0; step < 12; step++)
        {
            var loadings = Loadings(panel);
            var scores = (Standardised(panel).Row(panel.RowCount - 1) * loadings).MapIndexed((j, score) =>
                score * Math.Sign(loadings.Column(j) * first.Column(j))
            );
            panel = panel.InsertRow(panel.RowCount, Vector<double>.Build.Dense([1, .. scores]) * coefficients);
        }

        Assert.All(Forecast(Samples.Model(EachStep), Yields, 12).Yields, (yield, i) => Assert.Equal(panel[131, i], yield, 1e-8));
    }

    [Fact]
    public void The_look_ahead_autoregression_tops_the_exact_likelihood_across_a_gap()
    {
        var yields = Yields.Map((t, _, yield) => t is 40 or 41 ? double.NaN : yield);
        var spec = Samples.Model("forecasts = \"direct\"");
        var slope = Describe(spec, yields).Paths[1].Filtered.Index().Where(month => !double.IsNaN(month.Item)).ToArray();
        var peeking = new FitTask(spec with { SeesMonthBeforeTarget = true }, yields.Last - 1, 1);
        var outlook = LaneScheduler.Run(scheduler => new StudyFitter(new(yields, null, new()), scheduler).FitAsync(peeking)).Outlooks[0]!;
        double Deviance(double mean, double persistence)
        {
            var correlation = Matrix<double>.Build.Dense(
                118,
                118,
                (s, t) => Math.Pow(persistence, Math.Abs(slope[s].Index - slope[t].Index))
            );
            var (root, centred) = (correlation.Cholesky(), Vector<double>.Build.Dense(118, t => slope[t].Item - mean));
            return 118 * Math.Log(centred * root.Solve(centred)) + root.DeterminantLn;
        }

        var (phi, mu) = (outlook.Transition[4], outlook.Intercept[1] / (1 - outlook.Transition[4]));
        Assert.Equal(slope[^2].Item, outlook.Mean[1]);
        Assert.All([-1e-3, 1e-3], step => Assert.True(Deviance(mu, phi) < Math.Min(Deviance(mu + step, phi), Deviance(mu, phi + step))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(12)]
    public void A_look_ahead_fit_sees_exactly_the_months_that_its_key_hashes(int horizon)
    {
        var task = new FitTask(Samples.Model("dynamics = \"arq\"") with { SeesMonthBeforeTarget = true }, Yields.First + 80, horizon);
        var last = LookAhead.YieldsSeen(new(Yields, null, new()), task).To - Yields.First;
        double[] ForecastWithChangeFrom(int month)
        {
            var windows = new StudyWindows(Yields.Map((t, _, yield) => t >= month ? yield + 1 : yield), null, new());
            var fit = LaneScheduler.Run(scheduler => new StudyFitter(windows, scheduler).FitAsync(task));
            return new Forecaster(task.Spec, Yields.Maturities, Yields.Maturities).Forecast(fit, horizon)!.Yields;
        }

        Assert.Equal(ForecastWithChangeFrom(int.MaxValue), ForecastWithChangeFrom(last + 1));
        Assert.NotEqual(ForecastWithChangeFrom(int.MaxValue), ForecastWithChangeFrom(last));
    }

    [Fact]
    public void Arql_lists_its_steepness_with_the_errors_of_nonlinear_least_squares()
    {
        var details = Describe(Samples.Model("dynamics = \"arql\""), Yields);
        var curves = new Grid.Numerics.Regression.CrossSection(default, 0.0609, 0.0609, null, default).Fit(Yields);
        var centre = curves.Average(curve => curve.ReferenceError);
        var (own, path) = (details.Parameters[8..12], details.Paths[2].Filtered);
        double Mean(Vector<double> p, double t) =>
            p[0] + p[1] * path[(int)t] / (1 + Math.Exp(p[2] * (curves[(int)t].StandardErrors[2] - centre)));
        var model = ObjectiveFunction.NonlinearModel(Mean, Vector<double>.Build.Dense(119, t => t), Vector<double>.Build.Dense(path[1..]));
        var peer = new LevenbergMarquardtMinimizer().FindMinimum(model, [.. own[..3].Select(parameter => parameter.Value)]);

        Assert.Equal((12, "curvature.persistence.steepness", false), (details.Parameters.Length, own[2].Name, own[2].OnBound));
        Assert.All(own[..3], (parameter, k) => Assert.Equal(1, parameter.StandardError / peer.StandardErrors[k], 0.02));
        var likelihood = details.Parameters.Where(parameter => parameter.Name.EndsWith(".variance", StringComparison.Ordinal))
            .Sum(variance => -119 / 2.0 * Math.Log(2 * Math.PI * Math.E * variance.Value * 117 / 119));
        Assert.Equal(24 - 2 * likelihood, details.Aic, 1e-8);
        Assert.Equal(12 * Math.Log(119) - 2 * likelihood, details.Bic, 1e-8);
    }

    [Theory]
    [InlineData("", 3, 18 + 4 + 12 + 8)]
    [InlineData(", macro_factors = 1", 4, 21 + 2 + 5 + 20 + 8)]
    [InlineData(", macro_factors = 2, macro_dynamics = \"var3\", macro_timing = \"current-and-lagged\"", 5, 30 + 17 + 6 + 30 + 8)]
    public void The_affine_model_lists_and_counts_all_that_it_estimates(string keys, int priced, int count)
    {
        var details = Describe(Samples.Model("curve = \"affine\"" + keys), Yields);
        var (outlook, pricing) = (details.Fit.Outlooks[0]!, details.Fit.Pricing!);
        double[] Listed(string prefix) =>
            [.. details.Parameters.Where(own => own.Name.StartsWith(prefix, StringComparison.Ordinal)).Select(own => own.Value)];

        Assert.Equal(count, details.Parameters.DistinctBy(parameter => parameter.Name).Count());
        Assert.Equal(2 * count - 2 * details.RegressionLogLikelihood, details.Aic, 1e-8);
        Assert.True(double.IsFinite(details.Bic));
        Assert.Equal(pricing.ShortRate[..(1 + priced)], Listed("delta"));
        var size = outlook.Mean.Length;
        var root = Matrix<double>.Build.Dense(priced, priced, (i, j) => outlook.Noise[i * size + j]).Cholesky().Factor;
        var premia = root * Matrix<double>.Build.Dense(priced, 1 + priced, Listed("lambda"));
        Assert.All(Enumerable.Range(0, priced), i =>
        {
            Assert.Equal(pricing.Intercept[i], outlook.Intercept[i] - premia[i, 0], 1e-10);
            Assert.Equal(pricing.Transition[i * size + 1], outlook.Transition[i * size + 1] - premia[i, 2], 1e-10);
        });
    }

    private static CurveForecast Forecast(ModelSpec spec, YieldPanel yields, int horizon) =>
        new Forecaster(spec, yields.Maturities, yields.Maturities).Forecast(Estimator.Fit(spec, yields), horizon)!;

    private static InSampleFit Describe(ModelSpec spec, YieldPanel yields) =>
        LaneScheduler.Run(scheduler =>
            new StudyFitter(new(yields, Samples.Economy.Macro, new MacroSettings()), scheduler)
                .DescribeAsync(FitTask.InSample(spec, yields.Last))
        );
}
