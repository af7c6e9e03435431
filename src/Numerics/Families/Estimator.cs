using Grid.Numerics.Families;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Estimation;

/// <summary>Fits any model. A numerical failure is a result with a reason, not an exception.</summary>
public static class Estimator
{
    public static Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler) =>
        ModelFamilies.Of(problem.Spec).FitAsync(problem, scheduler);

    /// <summary>Fits a model without macro factors to a whole panel, searching from several starts.</summary>
    public static ModelFit Fit(ModelSpec spec, YieldPanel yields) =>
        LaneScheduler.Run(scheduler => FitAsync(new(spec, Observations.For(spec, yields.Keep(spec.Maturities), [])), scheduler));
}
