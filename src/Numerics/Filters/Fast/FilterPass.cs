namespace Grid.Numerics.Filters.Fast;

/// <summary>A system and a window for the fast filter, and its results. It can be changed and run again.</summary>
public sealed class FilterPass(StateSpaceSystem system, Observations observations)
{
    public StateSpaceSystem System { get; } = system;

    public Observations Observations { get; } = observations;

    /// <summary>Not finite when the filter broke down.</summary>
    public double LogLikelihood { get; internal set; }

    /// <summary>The exact gradient of the log likelihood. For a covariance matrix it is symmetric.</summary>
    public StateSpaceSystem Gradient { get; } = new(system.Shape);

    /// <summary>The filtered state of the last month, followed by the common shock if there is one.</summary>
    public double[] LastState { get; } = new double[system.Shape.AugmentedStates];

    /// <summary>The filtered covariance of the last month, row-major, without the common shock.</summary>
    public double[] LastCovariance { get; } = new double[system.Shape.States * system.Shape.States];
}
