using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>A state-space fit's standard errors, filtered and smoothed states, and residuals.</summary>
internal static class StateSpaceDescription
{
    public static async Task<InSampleFit> OfAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler)
    {
        var window = problem.Window;
        var yields = window.Yields;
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
        return await new Likelihood(model, window, scheduler).DescribeAsync(fit) with
        {
            Paths = paths,
            Residuals = InSampleFit.PanelLike(yields, (t, i) => yields[t, i] - curves[t][i]),
            Ratios =
            [
                .. problem.Nested.Where(nested => nested.Fit.Status != FitStatus.Failed).Select(nested => LikelihoodRatio.Of(fit, nested)),
            ],
        };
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
