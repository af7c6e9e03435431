using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Affine;

/// <summary>
/// The prices of risk of an affine model whose states are observed (Ang, Piazzesi and Wei 2006): the short rate by regression,
/// and then λ₀ and λ₁ by least squares on the yields, starting from zero. Neither depends on lagged macro factors.
/// </summary>
internal static class AffineEstimator
{
    /// <summary>A large change of a risk-neutral coefficient.</summary>
    private const double Scale = 0.1;

    /// <summary>Those that have the whole state.</summary>
    public static int[] Months(Lagged[] states, int length) =>
        [.. Enumerable.Range(0, length).Where(t => states.All(state => !double.IsNaN(state[t])))];

    /// <summary>A constant, and then the states.</summary>
    public static double[][] Columns(Lagged[] states, int[] months) =>
        [Array.ConvertAll(months, _ => 1.0), .. states.Select(state => Array.ConvertAll(months, t => state[t]))];

    /// <param name="states">The path of each state of the outlook.</param>
    /// <param name="priced">How many of the first states have shocks of their own.</param>
    /// <param name="yields">Without gaps where there is a state. The shortest stands for the short rate.</param>
    public static (AffinePricing Pricing, LeastSum Search) Fit(FactorOutlook outlook, Lagged[] states, int priced, YieldPanel yields)
    {
        var months = Months(states, yields.Months);
        var columns = Columns(states, months);
        var targets = yields.Maturities.Select((_, i) => Array.ConvertAll(months, t => yields[t, i])).ToArray();
        double[] shortRate =
        [
            .. new LeastSquares(columns[..(1 + priced)]).Solve(targets[0]).Coefficients,
            .. new double[states.Length - priced],
        ];

        // With X = QR and the free regressions θ̂, the squared errors are those of θ̂ plus |R(θ − θ̂)|², whatever the number of months.
        var design = new LeastSquares(columns);
        var free = Array.ConvertAll(targets, design.Solve);
        var search = new Marquardt(Residuals)
        {
            Constant = free.Sum(fit => Dense.Dot(fit.Residuals, fit.Residuals)),
            Tolerance = 1e-5,
            MostIterations = 3000,
            FollowsBends = true,
        }.Minimise(new double[priced * (1 + priced)]);
        return (PricingAt(search.Point), search);

        double[] Residuals(double[] premia)
        {
            var residuals = new double[free.Length * columns.Length];
            foreach (var (i, coefficients) in PricingAt(premia).Coefficients(yields.Maturities).Index())
            {
                Dense
                    .Multiply(design.Triangle.Values, Dense.Along(coefficients, -1, free[i].Coefficients))
                    .CopyTo(residuals, i * columns.Length);
            }

            return residuals;
        }

        // μ* = μ − Σλ₀ and Ψ* = Ψ − Σλ₁. The search is over the products, which Σ maps one to one.
        AffinePricing PricingAt(double[] premia)
        {
            var (intercept, transition) = ((double[])outlook.Intercept.Clone(), (double[])outlook.Transition.Clone());
            Dense.AddScaled(intercept.AsSpan(0, priced), -Scale, premia.AsSpan(0, priced));
            for (var j = 0; j < priced; j++)
            {
                Dense.AddScaled(transition.AsSpan(j * states.Length, priced), -Scale, premia.AsSpan((1 + j) * priced, priced));
            }

            return new(shortRate, intercept, transition, outlook.Noise);
        }
    }
}
