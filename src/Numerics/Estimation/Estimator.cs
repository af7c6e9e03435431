using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;

namespace Grid.Numerics.Estimation;

/// <summary>A model, a window, and the fits that may serve as starts.</summary>
public sealed record FitProblem(ModelSpec Spec, Observations Window)
{
    /// <summary>The same model on an earlier window. Without it the fit searches from several starts.</summary>
    public ModelFit? Anchor { get; init; }

    /// <summary>The models of <see cref="ModelSpec.Nested"/> on this window. The result is at least as good as each.</summary>
    public IReadOnlyList<NestedFit> Nested { get; init; } = [];

    /// <summary>Hears the iteration and the log likelihood after each step of each climb.</summary>
    public Action<int, double>? Progress { get; init; }
}

/// <summary>Fits any model. A numerical failure is a result with a reason, not an exception.</summary>
public static class Estimator
{
    public static Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var yields = problem.Window.Yields;
        return problem.Spec.IsFiltered()
            ? new MaximumLikelihood(problem, scheduler).FitAsync()
            : Task.FromResult(new ModelFit { LastState = yields.Row(yields.Last).ToArray() });
    }
}
