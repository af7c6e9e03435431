using Grid.Numerics.Algebra;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Estimation;

/// <param name="StandardError">NaN on a bound, and where the likelihood is too flat to give one.</param>
public sealed record ParameterEstimate(string Name, double Value, double StandardError, bool OnBound);

/// <summary>One state in every month of the window.</summary>
/// <param name="Smoothed">Given all months. A two-step model's are the filtered ones.</param>
public sealed record StatePath(string Name, double[] Filtered, double[] Smoothed);

/// <summary>What a paper reports of one fit.</summary>
/// <param name="Residuals">The yields less the curve at each month's filtered state; null for a model without a curve.</param>
public sealed record InSampleFit(ModelFit Fit, Period Window, ParameterEstimate[] Parameters, StatePath[] Paths, YieldPanel? Residuals)
{
    /// <summary>2k − 2ℓ for k parameters; NaN without a likelihood.</summary>
    public double Aic { get; init; } = double.NaN;

    /// <summary>k·ln T − 2ℓ for the T months that count in the likelihood.</summary>
    public double Bic { get; init; } = double.NaN;

    /// <summary>Against each model that this one nests.</summary>
    public LikelihoodRatio[] Ratios { get; init; } = [];

    /// <param name="fit">The problem's result.</param>
    public static async Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler)
    {
        var (window, yields) = (problem.Window, problem.Window.Yields);
        if (fit.Status == FitStatus.Failed)
        {
            return new(fit, yields.Period, [], [], null);
        }

        if (!problem.Spec.IsFiltered())
        {
            var steps = new TwoStepEstimator(problem).Fit();
            return new(
                fit,
                yields.Period,
                [.. steps.Estimates],
                Array.ConvertAll(steps.Factors, factor => new StatePath(factor.Name, factor.Path, factor.Path)),
                steps.Residuals.Length == 0 ? null : Panel(yields, (t, i) => steps.Residuals[i][t])
            );
        }

        var model = StateSpaceModel.For(problem);
        var system = model.SystemAt(fit.Parameters);
        var paths = system.Shape.TwoRegimes ? RegimePaths(model, system, window) : GaussianPaths(model, system, window);
        var curves = Enumerable
            .Range(0, yields.Months)
            .Select(t =>
                CurveMoments.Curve(
                    system,
                    PlainFilter.Truncated(system.Shape, Vector<double>.Build.Dense(system.Shape.AugmentedStates, j => paths[j].Filtered[t]))
                )
            )
            .ToArray();
        return new(
            fit,
            yields.Period,
            await EstimatesAsync(model, new(model, window, scheduler), fit.Parameters),
            paths,
            Panel(yields, (t, i) => yields[t, i] - curves[t][i])
        )
        {
            Aic = 2 * model.Count - 2 * fit.LogLikelihood,
            Bic = Math.Log(yields.Months - window.BurnIn) * model.Count - 2 * fit.LogLikelihood,
            Ratios =
            [
                .. problem.Nested.Where(nested => nested.Fit.Status != FitStatus.Failed).Select(nested => LikelihoodRatio.Of(fit, nested)),
            ],
        };
    }

    private static YieldPanel Panel(YieldPanel like, Func<int, int, double> value) =>
        like with
        {
            Values = SmallMatrix.Build(like.Months, like.Maturities.Length, value).Values,
        };

    /// <summary>From the observed information and the delta method, with parameters on a bound held there.</summary>
    private static async Task<ParameterEstimate[]> EstimatesAsync(StateSpaceModel model, Likelihood likelihood, double[] parameters)
    {
        var free = model.ToFree(parameters);
        var eigen = (await Curvature.InformationAsync(likelihood, await likelihood.EvaluateAsync(free))).Evd(Symmetricity.Symmetric);
        var onBound = model.OnBounds(parameters);
        return
        [
            .. model.ParameterNames.Select(
                (name, i) => new ParameterEstimate(name, parameters[i], onBound[i] ? double.NaN : Error(i), onBound[i])
            ),
        ];

        double Error(int index)
        {
            var unit = new double[model.Count];
            unit[index] = 1;
            var along = eigen.EigenVectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(model.PullBackToFree(free, unit)));
            var curved = Enumerable.Range(0, model.Count).ToLookup(k => eigen.EigenValues[k].Real > 1e-4);
            var unidentified = curved[false].Sum(k => along[k] * along[k]) > 1e-4 * (along * along);
            return unidentified ? double.NaN : Math.Sqrt(curved[true].Sum(k => along[k] * along[k] / eigen.EigenValues[k].Real));
        }
    }

    private static StatePath[] GaussianPaths(StateSpaceModel model, StateSpaceSystem system, Observations window)
    {
        var path = PlainFilter.Run(system, window);
        var smoothed = PlainFilter.Smooth(system, path);
        var names = model.Shape.CommonShock ? model.StateNames.Append("shock") : model.StateNames;
        var paths = names.Select(
            (name, j) => new StatePath(name, [.. path.Filtered.Select(law => law.Mean[j])], [.. smoothed.Select(state => state[j])])
        );
        if (!model.Shape.CommonShock)
        {
            return [.. paths];
        }

        double[] variances = [.. path.Predicted.Select(law => law.Covariance[model.Shape.States, model.Shape.States])];
        return [.. paths, new("shock.variance", variances, variances)];
    }

    private static StatePath[] RegimePaths(StateSpaceModel model, StateSpaceSystem system, Observations window)
    {
        var filtered = PlainKimFilter.Run(system, window).Path;
        var smoothed = KimSmoother.Smooth(system, window, filtered);
        StatePath Path(string name, Converter<RegimeLaw[], double> value) =>
            new(name, Array.ConvertAll(filtered, month => value(month.Regimes)), Array.ConvertAll(smoothed, value));
        return
        [
            .. model.StateNames.Select((name, j) => Path(name, laws => RegimeLaw.Mix(laws).Mean[j])),
            Path("regime2.probability", laws => laws[1].Probability),
        ];
    }
}

/// <summary>
/// 2(ℓ − ℓ₀), and its χ² p-value. GARCH, a moving decay and regimes have parameters that the nested model does not identify,
/// so for them that p-value is only a guide.
/// </summary>
public sealed record LikelihoodRatio(ModelSpec Nested, double Statistic, int Restrictions, double PValue)
{
    internal static LikelihoodRatio Of(ModelFit fit, NestedFit nested)
    {
        var (statistic, restrictions) = (
            Math.Max(0, 2 * (fit.LogLikelihood - nested.Fit.LogLikelihood)),
            fit.Parameters.Length - nested.Fit.Parameters.Length
        );
        return new(nested.Spec, statistic, restrictions, 1 - ChiSquared.CDF(restrictions, statistic));
    }
}
