using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;

namespace Grid.Numerics.Families.Shared;

/// <summary>A state-space system whose matrices all follow from one set of parameters, as the absence of arbitrage makes them.</summary>
internal abstract class ParametrisedSystem
{
    public abstract FilterShape Shape { get; }

    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>In the order of <see cref="Names"/>.</summary>
    protected abstract IReadOnlyList<Constraint> Constraints { get; }

    private (Constraint Constraint, Range Range)[] Blocks => field ??= Lay(Constraints);

    public virtual LaneChannel ChannelOn(LaneScheduler scheduler) => scheduler.ChannelFor(Shape);

    public abstract void Write(double[] parameters, StateSpaceSystem system);

    /// <summary>Turns a gradient by the system into one by the parameters.</summary>
    public abstract double[] PullBack(double[] parameters, StateSpaceSystem gradient);

    public StateSpaceSystem SystemAt(double[] parameters)
    {
        var system = new StateSpaceSystem(Shape);
        Write(parameters, system);
        return system;
    }

    public double[] ToParameters(double[] free)
    {
        var parameters = new double[free.Length];
        Array.ForEach(Blocks, block => block.Constraint.ToValues(free.AsSpan(block.Range), parameters.AsSpan(block.Range)));
        return parameters;
    }

    public double[] ToFree(double[] parameters)
    {
        var free = new double[parameters.Length];
        Array.ForEach(Blocks, block => block.Constraint.ToFree(parameters.AsSpan(block.Range), free.AsSpan(block.Range)));
        return free;
    }

    /// <summary>The free coordinates of a start, which must lie off the bounds.</summary>
    public double[] StartAt(double[] parameters)
    {
        var free = ToFree(parameters);
        Array.ForEach(Blocks, block => block.Constraint.Release(free.AsSpan(block.Range)));
        return free;
    }

    /// <summary>Turns a gradient by the parameters into one by the free coordinates, in place.</summary>
    public double[] PullBackToFree(double[] free, double[] gradient)
    {
        Array.ForEach(Blocks, block => block.Constraint.PullBack(free.AsSpan(block.Range), gradient.AsSpan(block.Range)));
        return gradient;
    }

    public bool[] OnBounds(double[] parameters) =>
        [
            .. from block in Blocks
            from index in Enumerable.Range(0, block.Constraint.Size)
            select block.Constraint.IsOnBound(parameters.AsSpan(block.Range), index),
        ];

    private static (Constraint, Range)[] Lay(IReadOnlyList<Constraint> constraints)
    {
        var end = 0;
        return [.. constraints.Select(constraint => (constraint, end..(end += constraint.Size)))];
    }
}
