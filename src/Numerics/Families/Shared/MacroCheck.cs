using Grid.Numerics.Estimation;
using Grid.Numerics.Macro;

namespace Grid.Numerics.Families.Shared;

/// <summary>Finds windows that cannot bear a model's macro factors.</summary>
internal static class MacroCheck
{
    public static string? Fault(FitProblem problem)
    {
        var (spec, found, months) = (problem.Spec, problem.Window.MacroFactors.Count, problem.Window.Yields.Months);
        if (found < spec.MacroFactors)
        {
            return $"the macro series without gaps in the window give {found} factors, and the model needs {spec.MacroFactors}";
        }

        return spec.MacroFactors > 0 && months < MacroProcess.FewestMonths(spec)
            ? $"the window has {months} months, and the macro factors' equations need {MacroProcess.FewestMonths(spec)}"
            : null;
    }
}
