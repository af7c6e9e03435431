using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>
/// The common shock's loadings Γ and GARCH coefficients γ₁ and γ₂ (Djodikromo 2016, section 2.3).
/// Its variance starts at γ₀/(1 − γ₁ − γ₂), and γ₀ is fixed to set the scale of Γ.
/// </summary>
internal sealed class GarchShock(double[] maturities, double unit) : IModelPart
{
    public const double Constant = 1e-4;
    private const double StartArch = 0.3;
    private const double StartGarch = 0.65;

    public IEnumerable<string> Names =>
        ["shock.arch", "shock.garch", .. maturities.Select(maturity => FormattableString.Invariant($"shock.loading.{maturity}"))];

    public IEnumerable<Constraint> Constraints =>
        [new GarchCoefficients(), .. Enumerable.Repeat(new Unbounded(2 * unit), maturities.Length)];

    public int Starts => 3;

    public IEnumerable<double> Neutral => [StartArch, StartGarch, .. new double[maturities.Length]];

    /// <summary>The shock may take up a principal component of what the curve leaves over, or the volatile moves of its level.</summary>
    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant)
    {
        var loadings =
            variant < 2
                ? Component(PlainFilter.Square(estimates.ResidualCovariance.Values, maturities.Length), variant + 1)
                : Vector<double>.Build.Dense(maturities.Length, Math.Sqrt(estimates.Factors[0].Variance));
        return [StartArch, StartGarch, .. loadings / Math.Sqrt(Constant / (1 - StartArch - StartGarch))];
    }

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system)
    {
        system.Garch[GarchTerm.Constant] = Constant;
        system.Garch[GarchTerm.Arch] = values[0];
        system.Garch[GarchTerm.Garch] = values[1];
        system.Garch[GarchTerm.Initial] = Constant / (1 - values[0] - values[1]);
        values[2..].CopyTo(system.ShockLoadings);
    }

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient)
    {
        var throughInitial = systemGradient.Garch[GarchTerm.Initial] * Constant / Math.Pow(1 - values[0] - values[1], 2);
        gradient[0] = systemGradient.Garch[GarchTerm.Arch] + throughInitial;
        gradient[1] = systemGradient.Garch[GarchTerm.Garch] + throughInitial;
        systemGradient.ShockLoadings.CopyTo(gradient[2..]);
    }

    /// <summary>A principal component's loadings, scaled by its standard deviation.</summary>
    private static Vector<double> Component(Matrix<double> covariance, int rank)
    {
        var eigen = covariance.Evd(Symmetricity.Symmetric);
        var index = Math.Max(0, covariance.RowCount - rank);
        return eigen.EigenVectors.Column(index) * Math.Sqrt(Math.Max(0, eigen.EigenValues[index].Real));
    }
}
