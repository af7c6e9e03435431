using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;

namespace Grid.Numerics.Families.Shared;

/// <summary>A model as its likelihood sees it: a map from parameters to a state-space system.</summary>
internal interface IParametrisedSystem
{
    FilterShape Shape { get; }

    /// <summary>How many observations it takes to trace out one month's curve.</summary>
    int CurveFactors { get; }

    IReadOnlyList<string> ParameterNames { get; }

    /// <summary>In the order of the names.</summary>
    ParameterLayout Layout { get; }

    LaneChannel ChannelOn(LaneScheduler scheduler) => scheduler.ChannelFor(Shape);

    /// <summary>Fills in the system, and returns it.</summary>
    StateSpaceSystem Write(double[] parameters, StateSpaceSystem system);

    /// <summary>Turns a gradient by the system, which may be used up, into one by the parameters.</summary>
    double[] PullBack(double[] parameters, StateSpaceSystem system, StateSpaceSystem gradient);
}
