using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Forecasting;

/// <summary>Iterates a fitted model forward from the end of its window (Djodikromo 2016, equations 48 and 49).</summary>
public sealed class Forecaster(ModelSpec spec, double[] maturities)
{
    private readonly StateSpaceModel? _model = spec.IsFiltered() ? new(spec, maturities) : null;

    /// <summary>One yield per maturity, or null for a failed fit.</summary>
    public double[]? Forecast(ModelFit fit, int horizon)
    {
        if (fit.Status == FitStatus.Failed)
        {
            return null;
        }

        if (_model is null)
        {
            return fit.LastState;
        }

        var system = _model.SystemAt(fit.Parameters);
        var shape = system.Shape;
        var mean = fit.LastState[..shape.States];
        var macro = (double[])fit.LastMacro.Clone();
        for (var step = 0; step < horizon; step++)
        {
            var previous = (double[])mean.Clone();
            for (var j = 0; j < shape.States; j++)
            {
                mean[j] = system.Intercept[j] + Dense.Dot(system.Transition.Slice(j * shape.States, shape.States), previous)
                    + Dense.Dot(system.MacroLoadings.Slice(j * macro.Length, macro.Length), macro);
            }

            for (var j = 0; j < macro.Length; j++)
            {
                macro[j] *= fit.MacroPersistence[j];
            }
        }

        var state = PlainFilter.Truncated(shape, Vector<double>.Build.Dense(mean));
        return (spec.Expectation == Expectation.PlugIn ? CurveMoments.Curve(system, state) : UnscentedMean(system, state, fit, horizon)).ToArray();
    }

    /// <summary>The macro factors' future is taken as known here, so their errors do not widen the state's law.</summary>
    private static Vector<double> UnscentedMean(StateSpaceSystem system, Vector<double> mean, ModelFit fit, int horizon)
    {
        var law = new Gaussian(mean, PlainFilter.Square(fit.LastCovariance, mean.Count));
        for (var step = 0; step < horizon; step++)
        {
            law = PlainFilter.Predict(system, law, fit.LastMacro);
        }

        var curveOnly = new StateSpaceSystem(new(FilterKind.Unscented, system.Shape.Maturities, NelsonSiegel.Factors + 1) { Unscented = system.Shape.Unscented });
        return CurveMoments.Of(curveOnly, law with { Mean = mean }).Mean;
    }
}
