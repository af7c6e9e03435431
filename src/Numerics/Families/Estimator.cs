using Grid.Numerics.Algebra;
using Grid.Numerics.Families;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Estimation;

/// <summary>Fits any model. A numerical failure is a result with a reason, not an exception.</summary>
public static class Estimator
{
    public static async Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var (family, yields) = (ModelFamilies.Of(problem.Spec), problem.Window.Yields);
        var fault = family.Unsuited(problem.Spec, yields.Maturities);
        var fit = fault is null ? await family.FitAsync(problem, scheduler) : ModelFit.Failure(fault);
        fit = fit with { Maturities = yields.Maturities };
        if (!problem.Spec.Anchored || fit.Status == FitStatus.Failed)
        {
            return fit;
        }

        var today = family.Forecast(fit, new(problem.Spec, yields.Maturities, yields.Maturities, Horizon: 0, WithDeviations: false));
        return fit with { OriginErrors = Dense.Along(yields.Row(yields.Last).ToArray(), -1, today.Yields) };
    }

    /// <summary>Fits a model without macro factors to a whole panel, searching from several starts.</summary>
    public static ModelFit Fit(ModelSpec spec, YieldPanel yields) =>
        LaneScheduler.Run(scheduler => FitAsync(new(spec, Observations.For(spec, yields.Keep(spec.Maturities), [])), scheduler));
}
