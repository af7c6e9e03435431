using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Shared;

/// <summary>A fit by least squares, and what only an in-sample report needs of it.</summary>
/// <param name="Residuals">By maturity and month.</param>
internal sealed record RegressionFit(
    ModelFit Fit,
    IEnumerable<ParameterEstimate> Estimates,
    FactorEquations.Factor[] Factors,
    double[][] Residuals
)
{
    /// <summary>Of the parameters in <see cref="Estimates"/>; null if they are not all that the fit estimates.</summary>
    public Func<RegressionLikelihood>? Likelihood { get; init; }

    public static RegressionFit Failure(string reason) => new(ModelFit.Failure(reason), [], [], []);
}

/// <summary>A family whose factors are read off each month's yields, and then followed through time by regression.</summary>
internal abstract class RegressionFamily : ModelFamily
{
    public sealed override Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler) =>
        Task.FromResult(MacroCheck.Fault(problem) is { } fault ? ModelFit.Failure(fault) : Regress(problem).Fit);

    public override Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler)
    {
        var (steps, yields) = (Regress(problem), problem.Window.Yields);
        var (estimates, likelihood) = (steps.Estimates.ToArray(), steps.Likelihood?.Invoke() ?? new(double.NaN, 0));
        return Task.FromResult(
            new InSampleFit(
                fit,
                yields.Period,
                estimates,
                Array.ConvertAll(steps.Factors, factor => new StatePath(factor.Name, factor.Path, factor.Path)),
                steps.Residuals.Length == 0 ? null : InSampleFit.PanelLike(yields, (t, i) => steps.Residuals[i][t])
            )
            {
                RegressionLogLikelihood = likelihood.Value,
                Aic = 2 * estimates.Length - 2 * likelihood.Value,
                Bic = estimates.Length * Math.Log(likelihood.Months) - 2 * likelihood.Value,
            }
        );
    }

    protected abstract RegressionFit Regress(FitProblem problem);

    protected static double[] MeanSquares(double[][] residuals) =>
        Array.ConvertAll(residuals, series => TimeRegression.MeanProduct(series, series));

    protected static FactorOutlook Outlook(FactorDynamics dynamics, double[] last, MacroProcess? macro) =>
        macro?.Drive(FactorOutlook.Of(dynamics, last), dynamics.MacroLoadings) ?? FactorOutlook.Of(dynamics, last);

    protected static FactorEquations? Equations(FitProblem problem, FactorEquations.Factor[] factors) =>
        FactorEquations.Fit(problem.Spec, factors, problem.Window.MacroFactors, Math.Max(1, problem.Horizon));

    protected static MacroProcess? MacroOf(FitProblem problem)
    {
        // A direct forecast is one step from macro factors that are known, so their own shocks play no part.
        var process = MacroProcess.Fit(problem.Spec, problem.Window.MacroFactors);
        return problem.Spec.Projection == Projection.Direct && process is not null
            ? process with { Outlook = process.Outlook with { Noise = new double[process.Outlook.Noise.Length] } }
            : process;
    }

    protected static string? MacroConflict(ModelSpec spec) =>
        spec switch
        {
            { Dynamics: Dynamics.RandomWalk or Dynamics.Arq or Dynamics.Arql, MacroFactors: > 0 } =>
                "two-step macro factors need \"ar\" or \"var\" dynamics",
            { Projection: Projection.Direct } and ({ MacroTiming: not MacroTiming.Lagged } or { MacroDynamics: not MacroDynamics.Ar }) =>
                "direct forecasts use the macro factors of the origin, so macro_timing and macro_dynamics do not apply",
            _ => null,
        };
}
