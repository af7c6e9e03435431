namespace Grid.Numerics.Filters;

/// <summary>
/// The numbers of the system below, or a gradient with respect to them. Matrices are row-major.
/// <code>
/// y(t)   = curve(x(t)) + Γ·shock(t) + ε(t),   ε ~ N(0, diag R),  shock ~ N(0, h(t))
/// x(t+1) = c + Φ·x(t) + B·f(t) + η(t),        η ~ N(0, Q),       x(1) ~ N(a, P)
/// </code>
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

    /// <summary>The Kalman filter's linear curve, one row per state. It is taken as given: a gradient holds zeros here.</summary>
    public Span<double> Loadings => Values.AsSpan(_layout.Loadings.._layout.Length);

    internal double[] Values { get; }
}
