using Grid.Numerics.Algebra;
using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Families.Acm;

/// <summary>What the regressions found.</summary>
/// <param name="States">By month, X; null in a month without a curve.</param>
/// <param name="ShortRates">By month, the one-month yield that they took.</param>
internal sealed record AcmEstimates(double[]?[] States, double[] ShortRates, AcmPricing Pricing);

/// <summary>The three steps of Adrian, Crump and Moench (2013), with the conventions of the New York Fed's published series.</summary>
internal static class AcmRegressions
{
    public const int ShortestHeld = 6;

    /// <summary>The fewest pairs of successive months with a curve.</summary>
    private const int FewestReturns = 36;

    /// <summary>The components leave out shorter yields.</summary>
    public const int ShortestInComponents = 3;

    /// <summary>The maturities of the bonds whose returns price the risks.</summary>
    public static int[] Held(int longest) => [ShortestHeld, .. Enumerable.Range(1, longest / 12).Select(years => 12 * years)];

    /// <summary>Null, with the reason, if the window cannot give estimates.</summary>
    /// <param name="yields">At 1, 2, 3, … months.</param>
    public static AcmEstimates? Estimate(YieldPanel yields, int factors, out string? fault)
    {
        var whole = Enumerable.Range(0, yields.Months).Where(t => !yields.Row(yields.First + t).Contains(double.NaN)).ToArray();
        var starts = whole.Zip(whole.Skip(1)).Where(pair => pair.Second == pair.First + 1).Select(pair => pair.First).ToArray();
        if (starts.Length < FewestReturns)
        {
            fault = $"the window has {starts.Length} monthly returns of whole curves, and a fit needs {FewestReturns}";
            return null;
        }

        var columns = Enumerable.Range(0, yields.Maturities.Length).Skip(ShortestInComponents - 1).Select(yields.Column);
        var components = CurveComponents.Of(columns.Select(column => Array.ConvertAll(whole, t => column[t])), factors);
        if (components.Length < factors)
        {
            fault = $"the window's curves move in {components.Length} ways, too few for factors = {factors}";
            return null;
        }

        var states = new double[]?[yields.Months];
        foreach (var (row, t) in whole.Index())
        {
            states[t] = Array.ConvertAll(components, component => component[row]);
        }

        var shortRate = WithIntercept(components).Solve(Array.ConvertAll(whole, t => yields[t, 0] / AcmPricing.Percent));
        fault = null;
        return new(states, yields.Column(0), Price(yields, states, starts, shortRate.Coefficients));
    }

    private static LeastSquares WithIntercept(double[][] columns) =>
        new([
            [.. Enumerable.Repeat(1.0, columns[0].Length)],
            .. columns,
        ]);

    /// <param name="starts">The months in which a return starts.</param>
    private static AcmPricing Price(YieldPanel yields, double[]?[] states, int[] starts, double[] shortRate)
    {
        var factors = shortRate.Length - 1;
        double[][] Paths(int lead) => [.. Enumerable.Range(0, factors).Select(k => Array.ConvertAll(starts, t => states[t + lead]![k]))];
        var (before, after) = (Paths(0), Paths(1));

        // Φ is estimated with an intercept, which is then set to zero. So it stays in the shocks v = X(t+1) − ΦX(t).
        var dynamics = Array.ConvertAll(after, WithIntercept(before).Solve);
        var transition = SmallMatrix.Build(factors, factors, (i, j) => dynamics[i].Coefficients[1 + j]);
        var shocks = Array.ConvertAll(dynamics, row => Array.ConvertAll(row.Residuals, residual => residual + row.Coefficients[0]));
        var covariance = SmallMatrix.Build(factors, factors, (i, j) => ArrayStatistics.Covariance(shocks[i], shocks[j]));

        // rx(t+1, n) = p(t+1, n−1) − p(t, n) − r(t) = a + c′X(t) + β′v(t+1) + e.
        double LogPrice(int t, int months) => -months * yields[t, months - 1] / AcmPricing.Percent;
        var design = WithIntercept([.. before, .. shocks]);
        var returns = Array.ConvertAll(
            Held(yields.Maturities.Length),
            n => design.Solve(Array.ConvertAll(starts, t => LogPrice(t + 1, n - 1) - LogPrice(t, n) + LogPrice(t, 1)))
        );
        var variance = returns.Average(bond => Dense.Dot(bond.Residuals, bond.Residuals)) / starts.Length;

        // Across the bonds, a + (β′Σβ + σ²)/2 on β gives λ₀, and c on β gives λ₁.
        var exposures = Array.ConvertAll(returns, bond => bond.Coefficients[(1 + factors)..]);
        var rewards = Array.ConvertAll(returns, bond => bond.Coefficients[..(1 + factors)]);
        foreach (var (reward, exposure) in rewards.Zip(exposures))
        {
            reward[0] += (Dense.Dot(exposure, Dense.Multiply(covariance.Values, exposure)) + variance) / 2;
        }

        var section = new LeastSquares([.. Enumerable.Range(0, factors).Select(k => Array.ConvertAll(exposures, exposure => exposure[k]))]);
        var prices = Enumerable.Range(0, 1 + factors).Select(j => section.Solve(Array.ConvertAll(rewards, reward => reward[j]))).ToArray();
        return new(
            shortRate,
            transition,
            covariance,
            variance,
            SmallMatrix.Build(factors, 1 + factors, (k, j) => prices[j].Coefficients[k])
        );
    }
}
