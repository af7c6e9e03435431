using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Affine;

/// <summary>No-arbitrage prices of the yields' principal components and any macro factors (Ang, Piazzesi and Wei 2006).</summary>
internal sealed class AffineFamily : ComponentFamily
{
    protected override bool RemembersLastMonth => false;

    public override bool Claims(ModelSpec spec) => spec is { Method: Method.TwoStep, Curve: Curve.Affine };

    public override double Cost(ModelSpec spec) => 5 + 10 * spec.MacroFactors;

    protected override ModelFit FitYields(FitProblem problem, FactorOutlook outlook, Lagged[] states, YieldComponents components)
    {
        var priced = YieldComponents.Count + problem.Spec.MacroFactors;
        var (pricing, search) = AffineEstimator.Fit(outlook, states, priced, problem.Window.Yields.KeepColumns(components.Complete));
        return new()
        {
            Pricing = pricing,
            Status = search.Status,
            Iterations = search.Iterations,
            Reason = search.Status switch
            {
                FitStatus.Converged => null,
                FitStatus.Failed => "bond prices are not finite without risk premia",
                _ => $"the pricing errors were still falling after {search.Iterations} iterations",
            },
        };
    }

    protected override RegressionFit Described(FitProblem problem, RegressionFit fit, ComponentState state)
    {
        var description = new AffineDescription(problem.Spec, problem.Window.Yields, fit, state);
        return fit with { Estimates = fit.Estimates.Concat(description.Estimates()), Likelihood = description.Likelihood };
    }

    protected override double[]?[] Rows(ModelFit fit, ForecastRequest request) => fit.Pricing!.Coefficients(request.Maturities);
}
