using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.SingleYields;

/// <summary>No curve: each yield follows its own AR(1) or random walk.</summary>
internal sealed class SingleYieldFamily : RegressionFamily
{
    public override IReadOnlyList<Setting> Settings { get; } =
    [ModelSettings.Curve, ModelSettings.Estimator, ModelSettings.Dynamics, ModelSettings.Projection, .. ModelSettings.Macro];

    public override bool Claims(ModelSpec spec) => spec is { Method: Method.TwoStep, Curve: Curve.None };

    public override bool IsNoChange(ModelSpec spec) => spec.Dynamics == Dynamics.RandomWalk;

    public override string? Conflict(ModelSpec spec) =>
        spec.Dynamics is Dynamics.Ar or Dynamics.RandomWalk
            ? MacroConflict(spec)
            : "without a curve each yield follows its own \"ar\" or \"random-walk\"";

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        var laws = Array.ConvertAll(
            request.Maturities,
            maturity => request.AtFitted(fit.Outlooks, maturity)?.After(request.Steps, request.WithDeviations)
        );
        return new(
            Array.ConvertAll(laws, law => law?.Mean[0] ?? double.NaN),
            request.WithDeviations ? Array.ConvertAll(laws, law => Math.Sqrt(law?.Covariance[0] ?? double.NaN)) : null
        );
    }

    protected override FactorOutlook? OutlookOf(ModelFit fit, double maturity) =>
        fit.Outlooks.ElementAtOrDefault(Array.IndexOf(fit.Maturities!, maturity));

    /// <summary>A maturity with too short a history, or none in the last month, has no forecast. The others do.</summary>
    protected override RegressionFit Regress(FitProblem problem)
    {
        var (yields, macro) = (problem.Window.Yields, MacroOf(problem));
        var (outlooks, estimates) = (new FactorOutlook?[yields.Maturities.Length], new List<IEnumerable<ParameterEstimate>>());
        foreach (var (i, maturity) in yields.Maturities.Index())
        {
            var factor = new FactorEquations.Factor(FormattableString.Invariant($"yield.{maturity}"), yields.Column(i));
            if (!double.IsNaN(factor.Path[^1]) && Equations(problem, [factor]) is { } equation)
            {
                outlooks[i] = Outlook(equation.Dynamics, [factor.Path[^1]], macro);
                estimates.Add(equation.Estimates);
            }
        }

        return estimates.Count == 0
            ? RegressionFit.Failure("no maturity has both a yield in the window's last month and enough months before it")
            : new(new() { Outlooks = outlooks }, estimates.SelectMany(own => own), [], []);
    }
}
