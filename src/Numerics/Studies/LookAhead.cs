using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>The names of the options that let a forecast use what was not known at its origin.</summary>
public static class LookAhead
{
    public const string FullSampleFactors = "full-sample-factors";

    public const string PreviousError = "previous-origin-error";

    public static string[] All => [FullSampleFactors, PreviousError];

    /// <summary>The months whose yields can change a fit or its forecast.</summary>
    public static Period YieldsSeen(StudyWindows windows, FitTask fit) => windows.WindowOf(fit.Spec, fit.WindowEnd);
}
