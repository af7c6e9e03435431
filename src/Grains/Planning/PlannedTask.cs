using Grid.Numerics.Combinations;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Grains.Planning;

/// <summary>One result that a run needs, and the results that must be stored before it.</summary>
/// <param name="subject">The model or combination that it belongs to.</param>
internal abstract class PlannedTask(string key, string subject, PlannedTask[] needs)
{
    public string Key { get; } = key;

    public string Subject { get; } = subject;

    public PlannedTask[] Needs { get; } = needs;

    /// <summary>Its position among the plan's tasks.</summary>
    public int Position { get; set; }

    /// <summary>Whether it costs less to do again than to look up or to cancel.</summary>
    public virtual bool IsQuick => false;

    /// <summary>Its likely time, in fits of the simplest model from an anchor. It weighs the progress bar and orders the work.</summary>
    public abstract double Cost { get; }

    /// <summary>How many of a compute thread's <see cref="Running.SiloSlots.PerThread"/> slots it takes while in flight.</summary>
    public abstract int Slots { get; }
}

/// <param name="cost">That of its model from an anchor.</param>
internal sealed class PlannedFit(string key, string subject, FitTask fit, bool searches, double cost, PlannedTask[] needs)
    : PlannedTask(key, subject, needs)
{
    private const double SearchCost = 25;

    public FitTask Fit { get; } = fit;

    /// <summary>Whether it searches from several starts, having no anchor.</summary>
    public bool Searches { get; } = searches;

    /// <summary>False for a fit that is only there as a start for others.</summary>
    public bool InStudy { get; set; }

    public override double Cost { get; } = cost * (searches && fit.Spec.IsFiltered() ? SearchCost : 1);

    public override bool IsQuick => Cost <= 3;

    /// <summary>
    /// A search begins on every lane and ends on one or two, so a thread needs about ten in reach; the rest are left to other silos.
    /// The cheapest fits spend most of their time on the way, so it takes many to keep a thread busy.
    /// </summary>
    public override int Slots =>
        Searches && Fit.Spec.IsFiltered() ? 24
        : IsQuick ? 1
        : 8;
}

/// <param name="model">Its own. The fit may have been planned for another with the same estimates.</param>
internal sealed class PlannedForecast(string key, NamedModel model, int horizon, PlannedFit fit) : PlannedTask(key, model.Name, [fit])
{
    public ModelSpec Spec { get; } = model.Spec;

    public Month Origin { get; } = fit.Fit.WindowEnd;

    public int Horizon { get; } = horizon;

    public override double Cost => 0.2;

    public override bool IsQuick => true;

    public override int Slots => 1;
}

internal sealed class PlannedCombination(string key, CombinationSpec spec, int horizon, PlannedTask[] needs)
    : PlannedTask(key, spec.Name, needs)
{
    public CombinationSpec Spec { get; } = spec;

    public int Horizon { get; } = horizon;

    public override double Cost => Spec.Weights == Weighting.Particle || Spec.ConfidenceSet is not null ? 1000 : 20;

    public override int Slots => 128;
}

internal sealed class PlannedReplication(string key, int index, double cost, PlannedFit nullFit) : PlannedTask(key, "bootstrap", [nullFit])
{
    public int Index { get; } = index;

    public override double Cost => cost;

    public override int Slots => Running.SiloSlots.PerThread;
}
