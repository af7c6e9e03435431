using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>
/// One model on one window, and the fits that it starts from. These follow from the model and the calendar alone,
/// so a result does not depend on the order of work, nor on the study that asked for it.
/// </summary>
/// <param name="Horizon">That of a direct forecast; zero for a fit that serves all horizons.</param>
public sealed record FitTask(ModelSpec Spec, Month WindowEnd, int Horizon = 0)
{
    /// <summary>A shorter window is too unlike its successors to be a good start for them.</summary>
    private const int ShortestAnchor = 48;

    /// <summary>The fit behind a forecast.</summary>
    public static FitTask For(ModelSpec spec, Month origin, int horizon) =>
        new(spec, origin, spec.FitsEachHorizon() ? horizon : 0);

    /// <summary>The fit that describes the whole sample up to a month, even for a model whose windows roll.</summary>
    public static FitTask InSample(ModelSpec spec, Month end) => For(spec with { Window = null, SeesMonthBeforeTarget = false }, end, 1);

    /// <summary>The December before, unless this window ends in December: such a fit searches from several starts instead.</summary>
    public FitTask? Anchor(Month sampleStart)
    {
        var december = WindowEnd - WindowEnd.Number;
        return ModelFamilies.Of(Spec).FollowsAnchor(Spec) && WindowEnd.Number != 12
            && december - sampleStart + 1 >= ShortestAnchor + Spec.BurnIn
            ? this with
            {
                WindowEnd = december,
            }
            : null;
    }

    public IEnumerable<FitTask> Nested() => Spec.Nested().Select(spec => new FitTask(spec, WindowEnd));

    /// <summary>The anchor, if there is one, and then the nested fits.</summary>
    public FitTask[] Needs(Month sampleStart) => Anchor(sampleStart) is { } anchor ? [anchor, .. Nested()] : [.. Nested()];

    /// <param name="needed">The results of <see cref="Needs"/>, in its order.</param>
    public FitProblem Pose(StudyWindows windows, IReadOnlyList<ModelFit> needed)
    {
        if (Spec.SeesMonthBeforeTarget)
        {
            return LookAhead.Pose(windows, this);
        }

        var anchors = Anchor(windows.Yields.First) is null ? 0 : 1;
        var window = windows.For(Spec, WindowEnd);

        // A maturity that is new since December brings parameters of its own, so the anchor's are no start.
        var isAnchored = anchors == 1 && needed[0].Maturities?.SequenceEqual(window.Yields.Maturities) != false;
        return new(Spec, window)
        {
            Anchor = isAnchored ? needed[0] : null,
            Nested = [.. Spec.Nested().Zip(needed.Skip(anchors), (spec, fit) => new NestedFit(spec, fit))],
            Horizon = Horizon,
            SharedCurves = section => windows.Curves(section, Spec, WindowEnd),
        };
    }
}
