using Grid.Numerics.Algebra;

namespace Grid.Numerics.Families.ArbitrageFree;

/// <summary>
/// The term that makes a Nelson-Siegel curve free of arbitrage (Christensen, Diebold and Rudebusch 2011). A bond of s years loads
/// B(s) = s·L(s) on the factors, where L holds the curve's loadings. With Ω the shocks' covariance in percent squared a year,
/// <code>
/// convexity(T) = −(1/200T)·∫ B(s)′ΩB(s) ds over s from 0 to T = Σ Ω(i, j)·weight(i, j),   weight = −T²·M(z)/200
/// M(z) = z⁻³·∫ w²·L(w)L(w)′ dw over w from 0 to z,   z = decay × maturity
/// </code>
/// </summary>
internal static class Convexity
{
    /// <summary>Below this z the closed form is mostly rounding, and the first terms of its series take over.</summary>
    private const double SmallArgument = 1e-3;

    /// <param name="maturity">In months, as the decay is per month.</param>
    public static SmallMatrix Weights(double decay, double maturity) => Scale(maturity) * Moments(decay * maturity);

    /// <summary>The derivative of Σ Ω·weight by the decay, from M′ = (LL′ − 3M)/z.</summary>
    /// <param name="loadings">L at this maturity.</param>
    /// <param name="term">Σ Ω·weight itself.</param>
    public static double ByDecay(double decay, double maturity, SmallMatrix covariance, double[] loadings, double term) =>
        (Scale(maturity) * Dense.Dot(loadings, Dense.Multiply(covariance.Values, loadings)) - 3 * term) / decay;

    private static double Scale(double maturity) => -(maturity / 12) * (maturity / 12) / 200;

    private static SmallMatrix Moments(double z)
    {
        if (z < SmallArgument)
        {
            return Symmetric(1.0 / 3, 1.0 / 3 - z / 8, z / 8, 1.0 / 3 - z / 4, z / 8, 0);
        }

        // single(k) is the integral of wᵏ·exp(−w), and twice(k) that of wᵏ·exp(−2w).
        var fading = Math.Exp(-z);
        var single0 = 1 - fading;
        var single1 = single0 - z * fading;
        var single2 = 2 * single1 - z * z * fading;
        var twice0 = (1 - fading * fading) / 2;
        var twice1 = (twice0 - z * fading * fading) / 2;
        var twice2 = twice1 - z * z * fading * fading / 2;

        // w·L(w) = (w, 1 − exp(−w), 1 − exp(−w) − w·exp(−w)).
        var levelSlope = z * z / 2 - single1;
        var slope = z - 2 * single0 + twice0;
        var slopeCurvature = slope - (single1 - twice1);
        var curvature = slope - 2 * (single1 - twice1) + twice2;
        return 1 / (z * z * z) * Symmetric(z * z * z / 3, levelSlope, levelSlope - single2, slope, slopeCurvature, curvature);
    }

    private static SmallMatrix Symmetric(double m11, double m12, double m13, double m22, double m23, double m33) =>
        new(3, 3, [m11, m12, m13, m12, m22, m23, m13, m23, m33]);
}
