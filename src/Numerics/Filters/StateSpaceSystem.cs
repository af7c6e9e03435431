using Grid.Numerics.Algebra;

namespace Grid.Numerics.Filters;

/// <summary>
/// The numbers of the system below, or a gradient with respect to them. Matrices are row-major.
/// <code>
/// y(t)   = curve(x(t)) + Γ·shock(t) + ε(t),   ε ~ N(0, diag R),  shock ~ N(0, h(t))
/// x(t+1) = c + Φ·x(t) + B·f(t) + η(t),        η ~ N(0, Q),       x(1) ~ N(a, P)
/// </code>
/// With two regimes, c gains a shift in the second, and N(a, P) is the law of the month before the first.
/// </summary>
public sealed class StateSpaceSystem
{
    private readonly SystemLayout _layout;

    /// <summary>A system of zeros.</summary>
    public StateSpaceSystem(FilterShape shape)
    {
        Shape = shape;
        _layout = new(shape);
        Values = new double[_layout.Length];
    }

    public FilterShape Shape { get; }

    /// <summary>c.</summary>
    public Span<double> Intercept => Values.AsSpan(_layout.Intercept.._layout.Transition);

    /// <summary>Φ.</summary>
    public Span<double> Transition => Values.AsSpan(_layout.Transition.._layout.StateCovariance);

    /// <summary>Q.</summary>
    public Span<double> StateCovariance => Values.AsSpan(_layout.StateCovariance.._layout.MacroLoadings);

    /// <summary>B, one row per state.</summary>
    public Span<double> MacroLoadings => Values.AsSpan(_layout.MacroLoadings.._layout.InitialMean);

    /// <summary>a.</summary>
    public Span<double> InitialMean => Values.AsSpan(_layout.InitialMean.._layout.InitialCovariance);

    /// <summary>P.</summary>
    public Span<double> InitialCovariance => Values.AsSpan(_layout.InitialCovariance.._layout.MeasurementVariances);

    /// <summary>R.</summary>
    public Span<double> MeasurementVariances => Values.AsSpan(_layout.MeasurementVariances.._layout.ShockLoadings);

    /// <summary>Γ; empty without a common shock.</summary>
    public Span<double> ShockLoadings => Values.AsSpan(_layout.ShockLoadings.._layout.Garch);

    /// <summary>The terms of h, in the order of <see cref="GarchTerm"/>; empty without a common shock.</summary>
    public Span<double> Garch => Values.AsSpan(_layout.Garch.._layout.Loadings);

    /// <summary>The Kalman filter's linear curve, one row per state.</summary>
    public Span<double> Loadings => Values.AsSpan(_layout.Loadings.._layout.RegimeShift);

    /// <summary>What c gains in the second regime; empty with one.</summary>
    public Span<double> RegimeShift => Values.AsSpan(_layout.RegimeShift.._layout.RegimeInitialShift);

    /// <summary>What a gains in the second regime.</summary>
    public Span<double> RegimeInitialShift => Values.AsSpan(_layout.RegimeInitialShift.._layout.Stay);

    /// <summary>Each regime's probability of lasting another month.</summary>
    public Span<double> Stay => Values.AsSpan(_layout.Stay.._layout.CurveTerms);

    /// <inheritdoc cref="FilterShape.CurveTerms"/>
    internal Span<double> CurveTerms => Values.AsSpan(_layout.CurveTerms.._layout.Length);

    internal double[] Values { get; }

    /// <summary>The probability of a move between regimes.</summary>
    internal double Move(int from, int to) =>
        !Shape.TwoRegimes ? 1
        : from == to ? Stay[from]
        : 1 - Stay[from];

    /// <summary>The two regimes at their ergodic probabilities.</summary>
    internal RegimeLaw[] RegimesBeforeWindow() =>
        [
            .. Enumerable
                .Range(0, 2)
                .Select(regime => new RegimeLaw(
                    Move(1 - regime, regime) / (Move(0, 1) + Move(1, 0)),
                    Dense.Along(InitialMean.ToArray(), regime, RegimeInitialShift.ToArray()),
                    InitialCovariance.ToArray()
                )),
        ];
}
