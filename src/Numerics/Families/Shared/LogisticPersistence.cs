using Grid.Numerics.Algebra;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Shared;

/// <summary>ARQL: β(t) = φ₀ + φ₁·β(t−h)/(1 + exp(φ_Q(√Q(t−h) − c))). Given its steepness φ_Q, the rest is linear.</summary>
/// <param name="OnBound">Whether the curve is as steep as it may be, or the errors never differ from c.</param>
internal sealed record LogisticPersistence(FactorEquations.Factor Factor, int Step, double Steepness, bool OnBound)
{
    /// <summary>How far, in root mean squares of its argument, the logistic curve may turn. Beyond this it is a step.</summary>
    private const double Steepest = 20;

    public static LogisticPersistence Fit(FactorEquations.Factor factor, int step)
    {
        var flat = new LogisticPersistence(factor, step, 0, OnBound: true);
        var distances = Array.ConvertAll(factor.Errors!, error => error - factor.Centre);
        var unit = 1 / Math.Sqrt(TimeRegression.MeanProduct(distances, distances));
        if (!double.IsFinite(unit))
        {
            return flat;
        }

        double[] Residuals(double[] point)
        {
            var equation = TimeRegression.Fit(factor.Path, [(flat with { Steepness = point[0] * unit }).Regressor()]);
            return Array.FindAll(equation?.Residuals ?? [], double.IsFinite);
        }

        var search = new Marquardt(Residuals)
        {
            Lower = -Steepest,
            Upper = Steepest,
            Tolerance = 1e-6,
            MostIterations = 30,
        };
        var turn = search.MinimiseOverBox(1, 11).Point[0];
        return new(factor, step, unit * turn, Math.Abs(turn) > Steepest * (1 - 1e-6));
    }

    public double Damping(double error) => 1 / (1 + Math.Exp(Steepness * (error - Factor.Centre)));

    public Lagged Regressor()
    {
        var damped = new double[Factor.Path.Length];
        for (var t = 0; t < damped.Length; t++)
        {
            damped[t] = Factor.Path[t] * Damping(Factor.Errors![t]);
        }

        return new(damped, Step);
    }

    /// <summary>
    /// Of φ₀, φ₁ and φ_Q, from the regression on the equation's derivatives by all three. On its bound φ_Q counts as known.
    /// </summary>
    public double[] StandardErrors(TimeRegression equation)
    {
        if (OnBound)
        {
            return [.. equation.StandardErrors(), double.NaN];
        }

        var damped = Regressor();
        double BySteepness(int t) =>
            -equation.Slopes[0] * damped[t] * (1 - Damping(Factor.Errors![t - Step])) * (Factor.Errors[t - Step] - Factor.Centre);
        int[] months = [.. Enumerable.Range(0, Factor.Path.Length).Where(t => !double.IsNaN(equation.Residuals[t]))];
        var design = new LeastSquares(
            [Array.ConvertAll(months, _ => 1.0), Array.ConvertAll(months, t => damped[t]), Array.ConvertAll(months, BySteepness)]
        );
        return design.StandardErrors(Array.ConvertAll(months, t => Factor.Path[t] - equation.Intercept - equation.Slopes[0] * damped[t]));
    }
}
