using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Estimation;

/// <param name="StandardError">NaN on a bound, and where the likelihood is too flat to give one.</param>
public sealed record ParameterEstimate(string Name, double Value, double StandardError, bool OnBound);

/// <summary>Statistics of one maturity's yields less the curve at the filtered state.</summary>
public sealed record FilteredErrors(double Maturity, int Count, double Mean, double StandardDeviation, double RootMeanSquare, double MeanAbsolute);

/// <summary>One state in every month of the window.</summary>
public sealed record StatePath(string Name, double[] Filtered, double[] Smoothed);

/// <summary>What a paper reports of one fit.</summary>
public sealed record InSampleFit(ParameterEstimate[] Parameters, double Aic, double Bic, FilteredErrors[] Errors, StatePath[] Paths)
{
    /// <summary>AIC = 2k − 2ℓ and BIC = k·ln T − 2ℓ, for k parameters and the T months that count in the likelihood.</summary>
    public static async Task<InSampleFit> DescribeAsync(ModelSpec spec, Observations window, ModelFit fit, LaneScheduler scheduler)
    {
        var model = new StateSpaceModel(spec, window.Yields.Maturities);
        var system = model.SystemAt(fit.Parameters);
        var path = PlainFilter.Run(system, window);
        return new(
            await EstimatesAsync(model, new(model, window, scheduler), fit.Parameters),
            2 * model.Count - 2 * fit.LogLikelihood,
            Math.Log(window.Yields.Months - window.BurnIn) * model.Count - 2 * fit.LogLikelihood,
            ErrorsOf(system, window, path),
            PathsOf(model, system, path));
    }

    /// <summary>From the observed information and the delta method, with parameters on a bound held there.</summary>
    private static async Task<ParameterEstimate[]> EstimatesAsync(StateSpaceModel model, Likelihood likelihood, double[] parameters)
    {
        var free = model.ToFree(parameters);
        var eigen = (await Curvature.InformationAsync(likelihood, await likelihood.EvaluateAsync(free))).Evd(Symmetricity.Symmetric);
        var onBound = model.OnBounds(parameters);
        return [.. model.ParameterNames.Select((name, i) => new ParameterEstimate(name, parameters[i], onBound[i] ? double.NaN : Error(i), onBound[i]))];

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

    private static FilteredErrors[] ErrorsOf(StateSpaceSystem system, Observations window, FilterPath path)
    {
        var curves = path.Filtered.Select(law => CurveMoments.Curve(system, PlainFilter.Truncated(system.Shape, law.Mean))).ToArray();
        return [.. window.Yields.Maturities.Select((maturity, i) =>
        {
            var errors = curves.Select((curve, t) => window.Yields[t, i] - curve[i]).Where(double.IsFinite).ToArray();
            return new FilteredErrors(maturity, errors.Length, errors.Mean(), errors.StandardDeviation(), errors.RootMeanSquare(), errors.Select(Math.Abs).Mean());
        })];
    }

    private static StatePath[] PathsOf(StateSpaceModel model, StateSpaceSystem system, FilterPath path)
    {
        var smoothed = PlainFilter.Smooth(system, path);
        var names = model.Shape.CommonShock ? model.StateNames.Append("shock") : model.StateNames;
        var paths = names.Select((name, j) => new StatePath(name, [.. path.Filtered.Select(law => law.Mean[j])], [.. smoothed.Select(state => state[j])]));
        if (!model.Shape.CommonShock)
        {
            return [.. paths];
        }

        double[] variances = [.. path.Predicted.Select(law => law.Covariance[model.Shape.States, model.Shape.States])];
        return [.. paths, new("shock.variance", variances, variances)];
    }
}
