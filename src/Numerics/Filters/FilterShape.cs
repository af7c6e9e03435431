using System.Globalization;

namespace Grid.Numerics.Filters;

/// <summary>How a filter carries the state's law through the curve.</summary>
public enum FilterKind
{
    /// <summary>Exactly: the loadings are fixed.</summary>
    Kalman,

    /// <summary>By the curve's tangent at the predicted state.</summary>
    Extended,

    /// <summary>By sigma points around the predicted state.</summary>
    Unscented,
}

/// <summary>The scaled unscented transform's spread ρ, secondary scale κ and kurtosis term ζ (Djodikromo 2016, equations 33–35).</summary>
public sealed record UnscentedSettings(double Rho = 1e-3, double Kappa = 1, double Zeta = 2)
{
    /// <summary>n + ξ = ρ²(n + κ): the squared distance of a sigma point from the centre, in standard deviations.</summary>
    public double Spread(int dimension) => Rho * Rho * (dimension + Kappa);
}

/// <summary>Everything about a state-space system except its numbers. Systems of one shape can share a pass of the fast filter.</summary>
/// <param name="States">Not counting the common shock. The extended and unscented filters have level, slope, curvature and decay.</param>
public sealed record FilterShape(FilterKind Kind, double[] Maturities, int States)
{
    /// <summary>The number of observed macro factors in the transition equation.</summary>
    public int MacroFactors { get; init; }

    /// <summary>Whether the yields share a shock with GARCH variance.</summary>
    public bool CommonShock { get; init; }

    /// <summary>Whether the transition matrix is diagonal. Its other elements are then neither read nor differentiated.</summary>
    public bool DiagonalTransition { get; init; }

    /// <summary>Whether the intercept switches between two regimes, which takes the Kim filter.</summary>
    public bool TwoRegimes { get; init; }

    /// <summary>Whether the gradient covers the Kalman filter's loadings.</summary>
    public bool FreeLoadings { get; init; }

    public UnscentedSettings Unscented { get; init; } = new();

    /// <summary>The state's dimension with the common shock.</summary>
    public int AugmentedStates => States + (CommonShock ? 1 : 0);

    /// <summary>How many further numbers the curve of a family's own filter takes.</summary>
    internal int CurveTerms { get; init; }

    /// <summary>Equal for equal shapes, which the record's own equality is not: it compares the maturities by reference.</summary>
    internal string Identity() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Kind} {States} {MacroFactors} {CommonShock} {DiagonalTransition} {TwoRegimes} {FreeLoadings} {CurveTerms} {Unscented} "
                + $"{string.Join(' ', Maturities)}"
        );
}
