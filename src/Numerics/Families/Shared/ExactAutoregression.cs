using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Shared;

/// <summary>
/// A stationary AR(1) by exact Gaussian likelihood. With mean μ and variance v, a value k months after the one before it is
/// N(μ + ρ(x − μ), v(1 − ρ²)) with ρ = φᵏ, and the first has ρ = 0. Given φ, μ and v follow by least squares.
/// </summary>
internal static class ExactAutoregression
{
    private const double Bound = 1 - 1e-9;
    private const double Tolerance = 1e-9;

    /// <summary>Null where least squares would have too few months.</summary>
    public static TimeRegression? Fit(double[] path)
    {
        if (TimeRegression.Fit(path, [new(path, 1)]) is not { } leastSquares)
        {
            return null;
        }

        int[] months = [.. Enumerable.Range(0, path.Length).Where(t => !double.IsNaN(path[t]))];
        var persistence = GoldenSection(candidate => Profile(path, months, candidate).Deviance);
        var intercept = (1 - persistence) * Profile(path, months, persistence).Mean;
        var before = new Lagged(path, 1);
        return leastSquares with
        {
            Intercept = intercept,
            Slopes = [persistence],
            Residuals = [.. path.Select((value, t) => value - intercept - persistence * before[t])],
        };
    }

    /// <summary>The best mean, and −2ℓ up to a constant.</summary>
    private static (double Mean, double Deviance) Profile(double[] path, int[] months, double persistence)
    {
        // Values are taken from the first, whose own term is then that of a zero with weight one.
        var (origin, logOfStep) = (path[months[0]], Math.Log(1 - persistence * persistence));
        var (squares, products, weights, logs) = (0.0, 0.0, 1.0, 0.0);
        for (var k = 1; k < months.Length; k++)
        {
            var gap = months[k] - months[k - 1];
            var rho = gap == 1 ? persistence : Math.Pow(persistence, gap);
            var (variance, change) = (1 - rho * rho, path[months[k]] - origin - rho * (path[months[k - 1]] - origin));
            squares += change * change / variance;
            products += change * (1 - rho) / variance;
            weights += (1 - rho) * (1 - rho) / variance;
            logs += gap == 1 ? logOfStep : Math.Log(variance);
        }

        return (origin + products / weights, months.Length * Math.Log(squares - products * products / weights) + logs);
    }

    /// <summary>MathNet's search widens its interval, and so would leave the stationary region.</summary>
    private static double GoldenSection(Func<double, double> deviance)
    {
        var ratio = (Math.Sqrt(5) - 1) / 2;
        var (lower, upper) = (-Bound, Bound);
        var (left, right) = (upper - ratio * (upper - lower), lower + ratio * (upper - lower));
        var (atLeft, atRight) = (deviance(left), deviance(right));
        while (upper - lower > Tolerance)
        {
            if (atLeft < atRight)
            {
                (upper, right, atRight) = (right, left, atLeft);
                left = upper - ratio * (upper - lower);
                atLeft = deviance(left);
            }
            else
            {
                (lower, left, atLeft) = (left, right, atRight);
                right = lower + ratio * (upper - lower);
                atRight = deviance(right);
            }
        }

        return (lower + upper) / 2;
    }
}
