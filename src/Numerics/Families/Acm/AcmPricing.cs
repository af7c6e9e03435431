using Grid.Numerics.Algebra;

namespace Grid.Numerics.Families.Acm;

/// <summary>
/// Log bond prices A(n) + B(n)′X in the model of Adrian, Crump and Moench (2013), for decimal rates a month.
/// From A(1) = −δ₀ and B(1) = −δ₁,
/// <code>
/// A(n+1) = A(n) − B(n)′λ₀ + (B(n)′ΣB(n) + σ²)/2 − δ₀,   B(n+1)′ = B(n)′(Φ − λ₁) − δ₁′
/// </code>
/// </summary>
/// <param name="ShortRate">δ₀, and then δ₁.</param>
/// <param name="Transition">Φ.</param>
/// <param name="Covariance">Σ.</param>
/// <param name="ReturnVariance">σ², of the errors in excess returns.</param>
/// <param name="RiskPrices">λ₀ in the first column, and then λ₁.</param>
internal sealed record AcmPricing(
    double[] ShortRate,
    SmallMatrix Transition,
    SmallMatrix Covariance,
    double ReturnVariance,
    SmallMatrix RiskPrices
)
{
    /// <summary>From a decimal rate a month to percent a year.</summary>
    public const double Percent = 1200;

    /// <summary>The prices that investors would pay if they asked nothing for risk.</summary>
    public AcmPricing RiskNeutral() => this with { RiskPrices = new(RiskPrices.Rows, RiskPrices.Columns) };

    /// <summary>
    /// By maturity, the yield's intercept and loadings in percent: linear between whole months, and null beyond the longest.
    /// </summary>
    public double[]?[] Rows(double[] maturities, int longest)
    {
        var monthly = MonthlyRows(longest);
        return Array.ConvertAll(
            maturities,
            maturity =>
            {
                if (maturity > longest)
                {
                    return null;
                }

                var place = Math.Max(1, maturity) - 1;
                var (below, above) = (monthly[(int)place], monthly[(int)Math.Ceiling(place)]);
                return Dense.Along(below, place - (int)place, Dense.Along(above, -1, below));
            }
        );
    }

    private double[][] MonthlyRows(int longest)
    {
        var (rows, factors) = (new double[longest][], Transition.Rows);
        var prices = Array.ConvertAll(ShortRate, coefficient => -coefficient);
        for (var n = 1; n <= longest; n++)
        {
            rows[n - 1] = (-Percent / n * SmallMatrix.Column(prices)).Values;
            var loadings = prices[1..];
            var next = Array.ConvertAll(ShortRate, coefficient => -coefficient);
            next[0] += prices[0] + (Dense.Dot(loadings, Dense.Multiply(Covariance.Values, loadings)) + ReturnVariance) / 2;
            for (var k = 0; k < factors; k++)
            {
                Dense.AddScaled(next, -loadings[k], RiskPrices.Row(k));
                Dense.AddScaled(next.AsSpan(1), loadings[k], Transition.Row(k));
            }

            prices = next;
        }

        return rows;
    }
}
