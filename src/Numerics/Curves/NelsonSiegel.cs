using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Curves;

/// <summary>
/// The curve y(τ) = level + slope·S + curvature·(S − E), with E = exp(−λτ) and S = (1 − E)/(λτ)
/// (Nelson and Siegel 1987, in the form of Diebold and Li 2006).
/// </summary>
public static class NelsonSiegel
{
    public const int Factors = 3;

    /// <summary>The decay λ per month at which the curvature loading peaks near 30 months.</summary>
    public const double DieboldLiDecay = 0.0609;

    /// <summary>Stands in for a maturity of zero, where S is 0/0; the loadings differ from their limit by less than 1e-9.</summary>
    internal const double ShortestMaturity = 1e-9;

    /// <summary>One row per maturity, one column per factor.</summary>
    public static Matrix<double> Loadings(double decay, IReadOnlyList<double> maturities)
    {
        var loadings = Matrix<double>.Build.Dense(maturities.Count, Factors, 1);
        for (var i = 0; i < maturities.Count; i++)
        {
            var z = decay * maturities[i];
            var fading = Math.Exp(-z);

            // Kahan's form of (1 − E)/z: the rounding of E cancels between the two uses of it.
            loadings[i, 1] = fading == 1 ? 1 : z > 1 ? (1 - fading) / z : (fading - 1) / Math.Log(fading);
            loadings[i, 2] = loadings[i, 1] - fading;
        }

        return loadings;
    }

    /// <summary>The curve at a state of level, slope, curvature and decay.</summary>
    public static Vector<double> Yields(Vector<double> state, IReadOnlyList<double> maturities) =>
        Loadings(state[Factors], maturities) * state.SubVector(0, Factors);

    /// <summary>The derivative of <see cref="Yields"/> by the state, from ∂S/∂λ = (E − S)/λ and ∂E/∂λ = −τE.</summary>
    public static Matrix<double> Jacobian(Vector<double> state, IReadOnlyList<double> maturities)
    {
        var decay = state[Factors];
        var loadings = Loadings(decay, maturities);
        var byDecay = Vector<double>.Build.Dense(maturities.Count, i =>
            -(state[1] + state[2]) * loadings[i, 2] / decay + state[2] * maturities[i] * Math.Exp(-decay * maturities[i]));
        return loadings.InsertColumn(Factors, byDecay);
    }
}
