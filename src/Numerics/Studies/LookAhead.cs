using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>The names of the options that let a forecast use what was not known at its origin.</summary>
public static class LookAhead
{
    public const string FullSampleFactors = "full-sample-factors";

    public const string PreviousError = "previous-origin-error";

    public const string MonthBeforeTarget = "month-before-target";

    public static string[] All => [FullSampleFactors, PreviousError, MonthBeforeTarget];

    /// <summary>The months whose yields can change a fit or its forecast.</summary>
    public static Period YieldsSeen(StudyWindows windows, FitTask fit)
    {
        var window = windows.WindowOf(fit.Spec, fit.WindowEnd);
        return Peeks(windows, fit) ? new(window.From, window.To + Math.Max(1, fit.Horizon - 1)) : window;
    }

    /// <summary>
    /// The model under <see cref="MonthBeforeTarget"/>, which touches only estimated direct forecasts of a curve's factors.
    /// </summary>
    internal static ModelSpec SeeingMonthBeforeTarget(ModelSpec spec) =>
        spec with { SeesMonthBeforeTarget = ModelFamilies.Of(spec).CanSeeMonthBeforeTarget(spec) };

    /// <summary>The problem of a fit under <see cref="MonthBeforeTarget"/>.</summary>
    internal static FitProblem Pose(StudyWindows windows, FitTask fit)
    {
        var (spec, end) = (fit.Spec, fit.WindowEnd + 1);
        if (!Peeks(windows, fit))
        {
            return (fit with { Spec = spec with { SeesMonthBeforeTarget = false } }).Pose(windows, []);
        }

        return new(spec, windows.For(spec, end))
        {
            Horizon = 1,
            SharedCurves = section => windows.Curves(section, spec, end),
            LaterCurve = section => windows.Curves(section, spec, fit.WindowEnd + (fit.Horizon - 1))[^1],
        };
    }

    /// <summary>A forecast past the end of the sample has nothing to look ahead at.</summary>
    private static bool Peeks(StudyWindows windows, FitTask fit) =>
        fit.Spec.SeesMonthBeforeTarget && fit.WindowEnd + fit.Horizon <= windows.Yields.Last;
}
