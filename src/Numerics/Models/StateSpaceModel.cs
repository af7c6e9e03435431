using Grid.Numerics.Curves;
using Grid.Numerics.Filters;
using Grid.Numerics.Models.Parts;

namespace Grid.Numerics.Models;

/// <summary>A model's parts put together: its parameters, and the state-space system that they give.</summary>
public sealed class StateSpaceModel
{
    private readonly List<(IModelPart Part, Range Range)> _parts = [];
    private readonly List<(Constraint Constraint, Range Range)> _constraints = [];
    private readonly double[] _loadings;

    public StateSpaceModel(ModelSpec spec, double[] maturities)
    {
        if ((spec.IsFiltered() ? spec.Conflict() : "it has no curve") is { } conflict)
        {
            throw new ArgumentException($"The model has no state-space form: {conflict}.", nameof(spec));
        }

        Spec = spec;
        StateNames = spec.TimeVaryingDecay ? ["level", "slope", "curvature", "decay"] : ["level", "slope", "curvature"];
        Shape = new(spec.Filter, maturities, StateNames.Count)
        {
            MacroFactors = spec.MacroFactors,
            CommonShock = spec.Volatility == Volatility.Garch,
            DiagonalTransition = true,
            Unscented = spec.Unscented,
        };
        _loadings = spec.TimeVaryingDecay ? [] : NelsonSiegel.Loadings(spec.Decay, maturities).ToColumnMajorArray();
        foreach (var part in Compose())
        {
            var first = Count;
            foreach (var constraint in part.Constraints)
            {
                _constraints.Add((constraint, Count..(Count += constraint.Size)));
            }

            _parts.Add((part, first..Count));
        }
    }

    public ModelSpec Spec { get; }

    public FilterShape Shape { get; }

    public IReadOnlyList<string> StateNames { get; }

    /// <summary>The number of parameters.</summary>
    public int Count { get; }

    public IReadOnlyList<string> ParameterNames => field ??= [.. Parts.SelectMany(part => part.Names)];

    internal IEnumerable<IModelPart> Parts => _parts.Select(entry => entry.Part);

    public StateSpaceSystem SystemAt(double[] parameters)
    {
        var system = new StateSpaceSystem(Shape);
        Write(parameters, system);
        return system;
    }

    internal void Write(double[] parameters, StateSpaceSystem system)
    {
        _loadings.CopyTo(system.Loadings);
        foreach (var (part, range) in _parts)
        {
            part.Write(parameters.AsSpan(range), system);
        }
    }

    internal double[] ToParameters(double[] free)
    {
        var parameters = new double[Count];
        foreach (var (constraint, range) in _constraints)
        {
            constraint.ToValues(free.AsSpan(range), parameters.AsSpan(range));
        }

        return parameters;
    }

    /// <param name="release">Whether to move parameters off their bounds, as a start needs.</param>
    internal double[] ToFree(double[] parameters, bool release = false)
    {
        var free = new double[Count];
        foreach (var (constraint, range) in _constraints)
        {
            constraint.ToFree(parameters.AsSpan(range), free.AsSpan(range));
            if (release)
            {
                constraint.Release(free.AsSpan(range));
            }
        }

        return free;
    }

    /// <summary>The gradient by the parameters, from that by the system.</summary>
    internal double[] PullBack(double[] parameters, StateSpaceSystem systemGradient)
    {
        var gradient = new double[Count];
        foreach (var (part, range) in _parts)
        {
            part.PullBack(parameters.AsSpan(range), systemGradient, gradient.AsSpan(range));
        }

        return gradient;
    }

    /// <summary>Turns a gradient by the parameters into one by the free coordinates, in place.</summary>
    internal double[] PullBackToFree(double[] free, double[] gradient)
    {
        foreach (var (constraint, range) in _constraints)
        {
            constraint.PullBack(free.AsSpan(range), gradient.AsSpan(range));
        }

        return gradient;
    }

    /// <summary>For each free coordinate, −1 if it runs against the one that <see cref="ToFree"/> gives for the same parameters, else 1.</summary>
    internal double[] Reflections(double[] free)
    {
        const double Nudge = 1e-5;
        var home = ToFree(ToParameters(free));
        return [.. ToFree(ToParameters([.. free.Select(value => value + Nudge)])).Zip(home, (moved, at) => moved < at ? -1.0 : 1.0)];
    }

    internal bool[] OnBounds(double[] parameters) =>
    [
        .. _constraints.SelectMany(entry =>
            Enumerable.Range(0, entry.Constraint.Size).Select(index => entry.Constraint.IsOnBound(parameters.AsSpan(entry.Range), index))),
    ];

    private IEnumerable<IModelPart> Compose()
    {
        for (var index = 0; index < StateNames.Count; index++)
        {
            yield return index < NelsonSiegel.Factors ? new CurveFactor(index, StateNames[index]) : new DecayState(index, Spec.Decay);
        }

        yield return new MeasurementNoise(Shape.Maturities);
        if (Spec.MacroFactors > 0)
        {
            yield return new MacroLoadings([.. StateNames.Select((name, i) => (name, i < NelsonSiegel.Factors ? 1 : DecayState.Scale))], Spec.MacroFactors);
        }

        if (Shape.CommonShock)
        {
            yield return new GarchShock(Shape.Maturities);
        }
    }
}
