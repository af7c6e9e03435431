using Grid.Numerics.Algebra;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Families.Shared;

/// <summary>A model's constraints laid end to end: the map between its parameters and the optimiser's free coordinates.</summary>
internal sealed class ParameterLayout
{
    private readonly List<(Constraint Constraint, Range Range)> _blocks = [];

    public ParameterLayout(IEnumerable<Constraint> constraints)
    {
        foreach (var constraint in constraints)
        {
            _blocks.Add((constraint, Count..(Count += constraint.Size)));
        }
    }

    public int Count { get; }

    public double[] ToParameters(double[] free)
    {
        var parameters = new double[Count];
        foreach (var (constraint, range) in _blocks)
        {
            constraint.ToValues(free.AsSpan(range), parameters.AsSpan(range));
        }

        return parameters;
    }

    /// <param name="release">Whether to move parameters off their bounds, as a start needs.</param>
    public double[] ToFree(double[] parameters, bool release = false)
    {
        var free = new double[Count];
        foreach (var (constraint, range) in _blocks)
        {
            constraint.ToFree(parameters.AsSpan(range), free.AsSpan(range));
            if (release)
            {
                constraint.Release(free.AsSpan(range));
            }
        }

        return free;
    }

    /// <summary>Turns a gradient by the parameters into one by the free coordinates, in place.</summary>
    public double[] PullBack(double[] free, double[] gradient)
    {
        foreach (var (constraint, range) in _blocks)
        {
            constraint.PullBack(free.AsSpan(range), gradient.AsSpan(range));
        }

        return gradient;
    }

    /// <summary>A function of the parameters as one of the free coordinates, undefined unless its gradient is finite too.</summary>
    public Evaluated Evaluated(double[] free, double value, double[] byParameters)
    {
        var gradient = PullBack(free, byParameters);
        return new(free, double.IsFinite(value + Dense.Dot(gradient, gradient)) ? value : double.NegativeInfinity, gradient);
    }

    /// <summary>
    /// For each free coordinate, −1 if it runs against the one that <see cref="ToFree"/> gives for the same parameters, else 1.
    /// </summary>
    public double[] Reflections(double[] free)
    {
        const double Nudge = 1e-5;
        var home = ToFree(ToParameters(free));
        return [.. ToFree(ToParameters([.. free.Select(value => value + Nudge)])).Zip(home, (moved, at) => moved < at ? -1.0 : 1.0)];
    }

    public bool[] OnBounds(double[] parameters) =>
        [
            .. from block in _blocks
            from index in Enumerable.Range(0, block.Constraint.Size)
            select block.Constraint.IsOnBound(parameters.AsSpan(block.Range), index),
        ];
}
