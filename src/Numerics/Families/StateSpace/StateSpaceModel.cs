using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Families.StateSpace;
using Grid.Numerics.Families.StateSpace.Parts;
using Grid.Numerics.Filters;
using Grid.Numerics.Macro;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Models;

/// <summary>A model's parts put together: its parameters, and the state-space system that they give.</summary>
public sealed class StateSpaceModel
{
    private readonly List<(IModelPart Part, Range Range)> _parts = [];
    private readonly List<(Constraint Constraint, Range Range)> _constraints = [];

    public StateSpaceModel(ModelSpec spec, double[] maturities)
        : this(spec, maturities, null, 1) { }

    private StateSpaceModel(ModelSpec spec, double[] maturities, TwoStepEstimates? sample, double unit)
    {
        var isOfFamily = spec is { Family: null, Method: not Method.TwoStep };
        if ((isOfFamily ? StateSpaceRules.Conflict(spec) : "it is of another family") is { } conflict)
        {
            throw new ArgumentException($"The model has no state-space form: {conflict}.", nameof(spec));
        }

        (Spec, Unit) = (spec, unit);
        string[] factors = [.. CurveFamily.Of(spec.Curve)!.Terms.Select(term => term.Name)];
        StateNames = spec switch
        {
            { DecayKind: DecayKind.TimeVarying } => [.. factors, "decay"],
            { Mean: FactorMean.ShiftingEndpoints } => [.. factors, .. factors.Select(factor => $"{factor}.endpoint")],
            _ => factors,
        };
        Shape = new(spec.Filter, maturities, StateNames.Count)
        {
            MacroFactors = spec.MacroRegressors(),
            CommonShock = spec.Volatility == Volatility.Garch,
            DiagonalTransition = spec.Dynamics != Dynamics.Var && spec.Mean != FactorMean.ShiftingEndpoints,
            TwoRegimes = spec.Mean == FactorMean.MarkovSwitching,
            FreeLoadings = spec.DecayKind == DecayKind.Estimated,
            Unscented = spec.Unscented,
        };
        foreach (var part in Compose(factors, sample))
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

    /// <inheritdoc cref="YieldScale"/>
    internal double Unit { get; }

    internal IEnumerable<IModelPart> Parts => _parts.Select(entry => entry.Part);

    public StateSpaceSystem SystemAt(double[] parameters)
    {
        var system = new StateSpaceSystem(Shape);
        Write(parameters, system);
        return system;
    }

    /// <summary>The model of a problem, which knows the size of its window's yields, and their moments if it starts from them.</summary>
    internal static StateSpaceModel For(FitProblem problem)
    {
        var (spec, yields) = (problem.Spec, problem.Window.Yields);
        var unit = YieldScale.UnitOf(yields);
        var fromSample = spec.InitialState == InitialState.Sample;
        var sample = fromSample ? TwoStepEstimates.Of(problem.CurvesAt(spec.Decays()), spec.Decays(), unit) : null;
        return new(spec, yields.Maturities, sample, unit);
    }

    /// <summary>Empty for a time-varying decay. Estimated decays are the last parameters.</summary>
    internal double[] DecaysAt(double[] parameters) =>
        Spec.DecayKind switch
        {
            DecayKind.Fixed => Spec.Decays(),
            DecayKind.Estimated => parameters[^Spec.Decays().Length..],
            _ => [],
        };

    internal void Write(double[] parameters, StateSpaceSystem system)
    {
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

    /// <summary>A function of the system as a function of the free coordinates. The system's gradient is used up.</summary>
    internal Evaluated Evaluated(double[] free, double[] parameters, double value, StateSpaceSystem system, StateSpaceSystem systemGradient)
    {
        var gradient = new double[Count];
        for (var index = _parts.Count - 1; index >= 0; index--)
        {
            var (part, range) = _parts[index];
            part.PullBack(parameters.AsSpan(range), system, systemGradient, gradient.AsSpan(range));
        }

        PullBackToFree(free, gradient);
        return new(free, double.IsFinite(value + Dense.Dot(gradient, gradient)) ? value : double.NegativeInfinity, gradient);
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
                Enumerable
                    .Range(0, entry.Constraint.Size)
                    .Select(index => entry.Constraint.IsOnBound(parameters.AsSpan(entry.Range), index))
            ),
        ];

    private IEnumerable<IModelPart> Compose(string[] factors, TwoStepEstimates? sample)
    {
        var timeVarying = Spec.DecayKind == DecayKind.TimeVarying;
        var independent = Spec is { Dynamics: Dynamics.Ar, Covariance: Covariance.Diagonal, InitialState: InitialState.Stationary };
        var driven = factors.Select(name => (name, Unit)).Concat(timeVarying ? [("decay", DecayState.Scale)] : []);
        var noise = new MeasurementNoise(Shape.Maturities, Unit);
        IModelPart?[] optional =
        [
            independent ? null : new VectorAutoregression(Spec, factors, sample, Unit),
            timeVarying ? new DecayState(factors.Length, Spec.Decay, Shape.CommonShock) : null,
            Spec.Noise == Noise.Common ? new CommonNoise(noise) : noise,
            Spec.MacroFactors > 0 ? new MacroLoadings([.. driven], [.. MacroProcess.RegressorNames(Spec)]) : null,
            Shape.CommonShock ? new GarchShock(Shape.Maturities, Unit) : null,
            Spec.Mean == FactorMean.ShiftingEndpoints ? new ShiftingEndpoints(factors.Length, Spec.Smoothing) : null,
            Shape.TwoRegimes ? new SlopeRegimes(Unit) : null,
            timeVarying ? null : new CurveLoadings(Spec, Shape.Maturities),
        ];
        var separate = independent ? factors.Select((name, index) => new CurveFactor(index, name, Unit)) : [];
        return [.. separate, .. optional.OfType<IModelPart>()];
    }
}
