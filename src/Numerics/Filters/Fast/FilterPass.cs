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

    public FilteredMonth? Last { get; internal set; }

    /// <summary>If given, with room for the window's months, it receives them all.</summary>
    public FilteredMonth[]? Path { get; init; }
}
