using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Shared;

/// <summary>The second of the two steps: each factor's equation of motion, by least squares.</summary>
/// <param name="Estimates">The coefficients under their names. Listing them costs their standard errors.</param>
internal sealed record FactorEquations(FactorDynamics Dynamics, IEnumerable<ParameterEstimate> Estimates, TimeRegression[] Equations)
{
    /// <summary>Null when some equation has too few months.</summary>
    /// <param name="step">The months from the regressors to the target: 1, or the horizon of a direct forecast.</param>
    public static FactorEquations? Fit(ModelSpec spec, IReadOnlyList<Factor> factors, IReadOnlyList<double[]> macro, int step)
    {
        var regressors = MacroProcess.Regressors(spec, macro, step);
        var dynamics = new FactorDynamics(factors.Count, regressors.Length);
        var (equations, estimates) = (new List<TimeRegression>(), Enumerable.Empty<ParameterEstimate>());
        foreach (var (j, factor) in factors.Index())
        {
            var own = OwnTermsOf(spec.Dynamics, factors, factor, step);
            var equation = spec switch
            {
                { Dynamics: Models.Dynamics.RandomWalk } => Changes(factor.Path, step),
                { Dynamics: Models.Dynamics.Ar, SeesMonthBeforeTarget: true } => ExactAutoregression.Fit(factor.Path),
                _ => TimeRegression.Fit(factor.Path, [.. own.Regressors, .. regressors]),
            };
            if (equation is null)
            {
                return null;
            }

            equations.Add(equation);
            dynamics.Intercept[j] = equation.Intercept;
            equation.Slopes.AsSpan(own.Regressors.Length).CopyTo(dynamics.MacroLoadings.Row(j));
            if (own.Persistence is null)
            {
                equation.Slopes.AsSpan(0, own.Regressors.Length).CopyTo(dynamics.Transition.Row(j));
            }
            else
            {
                dynamics.Transition[j, j] = own.Persistence(equation.Slopes);
            }

            estimates = estimates.Concat(Describe(spec, factor.Name, own, equation));
        }

        return new(dynamics with { Noise = TimeRegression.CovarianceOf(equations) }, estimates, [.. equations]);
    }

    /// <summary>Equation by equation.</summary>
    public RegressionLikelihood Likelihood() =>
        RegressionLikelihood.Sum(Equations.Select(equation => RegressionLikelihood.Of(Unscaled(equation))));

    /// <summary>The residuals without the scale that makes their mean square unbiased. A random walk's never had it.</summary>
    private static double[] Unscaled(TimeRegression equation)
    {
        var months = equation.Residuals.Count(residual => !double.IsNaN(residual));
        var coefficients = equation.Slopes.Length == 0 ? 0 : 1 + equation.Slopes.Length;
        return Array.ConvertAll(equation.Residuals, residual => residual * Math.Sqrt((double)(months - coefficients) / months));
    }

    private static OwnTerms OwnTermsOf(Dynamics dynamics, IReadOnlyList<Factor> all, Factor factor, int step)
    {
        switch (dynamics)
        {
            case Models.Dynamics.RandomWalk:
                return new([], [], _ => 1);
            case Models.Dynamics.Var:
                return new([.. all.Select(other => new Lagged(other.Path, step))], [.. all.Select(other => $"on.{other.Name}")], null);
            case Models.Dynamics.Arq:
                return new(
                    [new(factor.Path, step), new([.. factor.Path.Zip(factor.Errors!, (value, error) => value * error)], step)],
                    ["persistence", "persistence.by.error"],
                    slopes => slopes[0] + slopes[1] * factor.StartingError
                );
            case Models.Dynamics.Arql:
                var logistic = LogisticPersistence.Fit(factor, step);
                return new([logistic.Regressor()], ["persistence.ceiling"], slopes => slopes[0] * logistic.Damping(factor.StartingError))
                {
                    Logistic = logistic,
                };
            default:
                return new([new(factor.Path, step)], ["persistence"], slopes => slopes[0]);
        }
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

    private static IEnumerable<ParameterEstimate> Describe(ModelSpec spec, string factor, OwnTerms own, TimeRegression equation)
    {
        string[] names = ["intercept", .. own.Names, .. MacroProcess.RegressorNames(spec)];
        var errors = own.Logistic?.StandardErrors(equation) ?? equation.StandardErrors();
        foreach (var (name, value, error) in names.Zip([equation.Intercept, .. equation.Slopes], errors))
        {
            yield return new($"{factor}.{name}", value, error, OnBound: false);
        }

        if (own.Logistic is { } logistic)
        {
            yield return new($"{factor}.persistence.steepness", logistic.Steepness, errors[^1], logistic.OnBound);
        }

        var variance = TimeRegression.MeanProduct(equation.Residuals, equation.Residuals);
        yield return new($"{factor}.variance", variance, double.NaN, OnBound: false);
    }

    /// <summary>A series to model, with the standard error of each month's value and the centre c of ARQL.</summary>
    /// <param name="LaterError">The standard error in the month that a forecast starts from, if that is not the last.</param>
    internal sealed record Factor(string Name, double[] Path, double[]? Errors = null, double Centre = 0, double? LaterError = null)
    {
        public double StartingError => LaterError ?? Errors![^1];
    }

    /// <summary>A factor's regressors among the factors.</summary>
    /// <param name="Persistence">The weight that the slopes put on the factor's own last value; null if all factors have one.</param>
    private sealed record OwnTerms(Lagged[] Regressors, string[] Names, Func<double[], double>? Persistence)
    {
        public LogisticPersistence? Logistic { get; init; }
    }
}
