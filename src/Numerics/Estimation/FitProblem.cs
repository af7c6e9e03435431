using Grid.Numerics.Filters;
using Grid.Numerics.Models;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Estimation;

/// <summary>A fit of a model that another one contains, on the same window.</summary>
public sealed record NestedFit(ModelSpec Spec, ModelFit Fit);

/// <summary>A model, a window, and the fits that may serve as starts.</summary>
public sealed record FitProblem(ModelSpec Spec, Observations Window)
{
    /// <summary>The same model on an earlier window. Without it the fit searches from several starts.</summary>
    public ModelFit? Anchor { get; init; }

    /// <summary>The models of <see cref="ModelSpec.Nested"/> on this window. The result is at least as good as each.</summary>
    public IReadOnlyList<NestedFit> Nested { get; init; } = [];

    /// <summary>Hears the iteration and the log likelihood after each step of each climb.</summary>
    public Action<int, double>? Progress { get; init; }

    /// <summary>The horizon of a direct forecast; zero for a model that iterates.</summary>
    public int Horizon { get; init; }

    /// <summary>Gives the window's monthly curves from a cache that windows share. Without it they are fitted anew.</summary>
    public Func<CrossSection, MonthlyCurve[]>? SharedCurves { get; init; }

    /// <summary>
    /// Under <see cref="ModelSpec.SeesMonthBeforeTarget"/>, the curve that the forecast starts from in place of the window's last.
    /// </summary>
    internal Func<CrossSection, MonthlyCurve>? LaterCurve { get; init; }

    internal MonthlyCurve[] Curves(CrossSection section) => SharedCurves?.Invoke(section) ?? section.Fit(Window.Yields);

    internal MonthlyCurve[] CurvesAt(double[] decays) => Curves(new(Spec.Curve, decays[0], decays[^1], null, PinnedFactor.None));
}
