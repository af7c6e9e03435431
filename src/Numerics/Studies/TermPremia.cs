using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>One model's fit to a whole sample, and the history that it tells.</summary>
/// <param name="Parts">Null for a failed fit.</param>
internal sealed record TermPremia(string Model, ModelFit Fit, YieldDecomposition? Parts)
{
    /// <summary>The values of the key <c>family</c> that give them.</summary>
    public static IEnumerable<string> Families => ModelFamilies.All.Where(family => family is IPricesRisk).Select(family => family.Name!);

    public static bool AreGivenBy(ModelSpec spec) => ModelFamilies.Of(spec) is IPricesRisk;

    public static FitTask FitFor(NamedModel model, StudyWindows windows) => FitTask.InSample(model.Spec, windows.Yields.Last);

    /// <param name="fit">The result of <see cref="FitFor"/>.</param>
    /// <param name="days">If given, the history is theirs, with the estimates of the months.</param>
    public static TermPremia Of(NamedModel model, ModelFit fit, StudyWindows windows, double[] maturities, DailyYields? days = null)
    {
        if (fit.Status == FitStatus.Failed)
        {
            return new(model.Name, fit, null);
        }

        var task = FitFor(model, windows);
        var family = (IPricesRisk)ModelFamilies.Of(task.Spec);
        var window = windows.For(task.Spec, task.WindowEnd);
        var seen = days is null ? null : days with { Curves = days.Curves.Keep(new(window.Yields.Maturities)) };
        return new(model.Name, fit, family.Decompose(task.Spec, window, fit, maturities, seen));
    }
}
