using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Shared;

/// <summary>The second of the two steps: each factor's equation of motion, by least squares.</summary>
/// <param name="Estimates">The coefficients under their names. Listing them costs their standard errors.</param>
internal sealed record FactorEquations(FactorDynamics Dynamics, IEnumerable<ParameterEstimate> Estimates)
{
    /// <summary>How far, in root mean squares of its argument, the logistic curve of ARQL may turn. Beyond this it is a step.</summary>
    private const double Steepest = 20;

    /// <summary>A series to model, with the standard error of each month's value and the centre c of ARQL.</summary>
    internal sealed record Factor(string Name, double[] Path, double[]? Errors = null, double Centre = 0);

    /// <summary>Null when some equation has too few months.</summary>
    /// <param name="step">The months from the regressors to the target: 1, or the horizon of a direct forecast.</param>
    public static FactorEquations? Fit(ModelSpec spec, IReadOnlyList<Factor> factors, IReadOnlyList<double[]> macro, int step)
    {
        var regressors = MacroProcess.Regressors(spec, macro, step);
        var dynamics = new FactorDynamics(factors.Count, regressors.Length);
        var (equations, estimates) = (new List<TimeRegression>(), Enumerable.Empty<ParameterEstimate>());
        foreach (var (j, factor) in factors.Index())
        {
            var (own, names, persistence) = OwnRegressors(spec.Dynamics, factors, factor, step);
            if (
                (
                    spec.Dynamics == Models.Dynamics.RandomWalk
                        ? Changes(factor.Path, step)
                        : TimeRegression.Fit(factor.Path, [.. own, .. regressors])
                )
                is not { } equation
            )
            {
                return null;
            }

            equations.Add(equation);
            dynamics.Intercept[j] = equation.Intercept;
            equation.Slopes.AsSpan(own.Length).CopyTo(dynamics.MacroLoadings.Row(j));
            if (spec.Dynamics == Models.Dynamics.Var)
            {
                equation.Slopes.AsSpan(0, own.Length).CopyTo(dynamics.Transition.Row(j));
            }
            else
            {
                dynamics.Transition[j, j] = persistence(equation.Slopes);
            }

            estimates = estimates.Concat(Describe(factor.Name, ["intercept", .. names, .. MacroProcess.RegressorNames(spec)], equation));
        }

        return new(dynamics with { Noise = TimeRegression.CovarianceOf(equations) }, estimates);
    }

    /// <summary>A factor's regressors, their names, and the weight that their coefficients put on its last value.</summary>
    private static (Lagged[] Regressors, string[] Names, Func<double[], double> Persistence) OwnRegressors(
        Dynamics dynamics,
        IReadOnlyList<Factor> all,
        Factor factor,
        int step
    )
    {
        switch (dynamics)
        {
            case Models.Dynamics.RandomWalk:
                return ([], [], _ => 1);
            case Models.Dynamics.Var:
                return ([.. all.Select(other => new Lagged(other.Path, step))], [.. all.Select(other => $"on.{other.Name}")], _ =>
                    double.NaN
                );
            case Models.Dynamics.Arq:
                return (
                    [new(factor.Path, step), new([.. factor.Path.Zip(factor.Errors!, (value, error) => value * error)], step)],
                    ["persistence", "persistence.by.error"],
                    slopes => slopes[0] + slopes[1] * factor.Errors![^1]
                );
            case Models.Dynamics.Arql:
                var steepness = LogisticSteepness(factor, step);
                return ([Damped(factor, steepness, step)], ["persistence.ceiling"], slopes =>
                    slopes[0] * Damping(factor, steepness, factor.Path.Length - 1)
                );
            default:
                return ([new(factor.Path, step)], ["persistence"], slopes => slopes[0]);
        }
    }

    /// <summary>φ_Q of β(t) = φ₀ + φ₁·β(t−h)/(1 + exp(φ_Q(√Q(t−h) − c))). Given it, the rest is linear.</summary>
    private static double LogisticSteepness(Factor factor, int step)
    {
        var distances = Array.ConvertAll(factor.Errors!, error => error - factor.Centre);
        var unit = 1 / Math.Sqrt(TimeRegression.MeanProduct(distances, distances));
        double[] Residuals(double[] point) =>
            Array.FindAll(TimeRegression.Fit(factor.Path, [Damped(factor, point[0] * unit, step)])?.Residuals ?? [], double.IsFinite);
        return double.IsFinite(unit)
            ? unit
                * new Marquardt(Residuals)
                {
                    Lower = -Steepest,
                    Upper = Steepest,
                    Tolerance = 1e-6,
                    MostIterations = 30,
                }
                    .MinimiseOverBox(1, 11)
                    .Point[0]
            : 0;
    }

    private static double Damping(Factor factor, double steepness, int month) =>
        1 / (1 + Math.Exp(steepness * (factor.Errors![month] - factor.Centre)));

    private static Lagged Damped(Factor factor, double steepness, int step)
    {
        var damped = new double[factor.Path.Length];
        for (var t = 0; t < damped.Length; t++)
        {
            damped[t] = factor.Path[t] * Damping(factor, steepness, t);
        }

        return new(damped, step);
    }

    /// <summary>A random walk has no coefficient, and its residuals are its changes.</summary>
    private static TimeRegression Changes(double[] path, int step)
    {
        var changes = new double[path.Length];
        for (var t = 0; t < path.Length; t++)
        {
            changes[t] = path[t] - new Lagged(path, step)[t];
        }

        return new(0, [], changes, () => []);
    }

    private static IEnumerable<ParameterEstimate> Describe(string factor, string[] names, TimeRegression equation)
    {
        foreach (var (name, value, error) in names.Zip([equation.Intercept, .. equation.Slopes], equation.StandardErrors()))
        {
            yield return new($"{factor}.{name}", value, error, OnBound: false);
        }

        yield return new(
            $"{factor}.variance",
            TimeRegression.MeanProduct(equation.Residuals, equation.Residuals),
            double.NaN,
            OnBound: false
        );
    }
}
