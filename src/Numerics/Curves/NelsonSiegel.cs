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

    private static readonly CurveFamily Family = CurveFamily.Of(Curve.NelsonSiegel)!;

    /// <summary>The curve at a state of level, slope, curvature and decay.</summary>
    public static Vector<double> Yields(Vector<double> state, IReadOnlyList<double> maturities) =>
        Vector<double>.Build.Dense(Family.Yields(state.ToArray(), [state[Factors]], maturities));

    /// <summary>The derivative of <see cref="Yields"/> by the state, with one row per maturity.</summary>
    public static Matrix<double> Jacobian(Vector<double> state, IReadOnlyList<double> maturities) =>
        Matrix<double>.Build.DenseOfColumnArrays(Family.Jacobian(state.ToArray(), [state[Factors]], maturities));
}
