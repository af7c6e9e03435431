using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Families.StateSpace;
using Grid.Numerics.Families.StateSpace.Parts;
using Grid.Numerics.Filters;
using Grid.Numerics.Macro;

namespace Grid.Numerics.Models;

/// <summary>A model's parts put together: its parameters, and the state-space system that they give.</summary>
public sealed class StateSpaceModel : IParametrisedSystem
{
    private readonly List<(IModelPart Part, Range Range)> _parts = [];

    public StateSpaceModel(ModelSpec spec, double[] maturities)
        : this(spec, maturities, null, 1) { }

    private StateSpaceModel(ModelSpec spec, double[] maturities, TwoStepEstimates? sample, double unit)
    {
        var isOfFamily = spec is { Family: null, Method: not Method.TwoStep };
        if ((isOfFamily ? StateSpaceRules.Conflict(spec) : "it is of another family") is { } conflict)
        {
            throw new ArgumentException($"The model has no state-space form: {conflict}.", nameof(spec));
        }

        Spec = spec;
        Unit = unit;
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
            _parts.Add((part, Count..(Count += part.Constraints.Sum(constraint => constraint.Size))));
        }

        Layout = new(Parts.SelectMany(part => part.Constraints));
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

    internal ParameterLayout Layout { get; }

    ParameterLayout IParametrisedSystem.Layout => Layout;

    int IParametrisedSystem.CurveFactors => CurveFamily.Of(Spec.Curve)!.Factors;

    public StateSpaceSystem SystemAt(double[] parameters) => ((IParametrisedSystem)this).Write(parameters, new(Shape));

    /// <summary>The model of a problem, which knows the size of its window's yields, and their moments if it starts from them.</summary>
    internal static StateSpaceModel For(FitProblem problem)
    {
        var spec = problem.Spec;
        var yields = problem.Window.Yields;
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

    StateSpaceSystem IParametrisedSystem.Write(double[] parameters, StateSpaceSystem system)
    {
        foreach (var (part, range) in _parts)
        {
            part.Write(parameters.AsSpan(range), system);
        }

        return system;
    }

    double[] IParametrisedSystem.PullBack(double[] parameters, StateSpaceSystem system, StateSpaceSystem gradient)
    {
        var byParameters = new double[Count];
        for (var index = _parts.Count - 1; index >= 0; index--)
        {
            var (part, range) = _parts[index];
            part.PullBack(parameters.AsSpan(range), system, gradient, byParameters.AsSpan(range));
        }

        return byParameters;
    }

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
