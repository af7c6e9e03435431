namespace Grid.Numerics.Filters;

/// <summary>Where each matrix of a <see cref="StateSpaceSystem"/> starts in its one flat array.</summary>
internal sealed class SystemLayout
{
    public SystemLayout(FilterShape shape)
    {
        int states = shape.States,
            maturities = shape.Maturities.Length;
        Transition = Intercept + states;
        StateCovariance = Transition + states * states;
        MacroLoadings = StateCovariance + states * states;
        InitialMean = MacroLoadings + states * shape.MacroFactors;
        InitialCovariance = InitialMean + states;
        MeasurementVariances = InitialCovariance + states * states;
        ShockLoadings = MeasurementVariances + maturities;
        Garch = ShockLoadings + (shape.CommonShock ? maturities : 0);
        Loadings = Garch + (shape.CommonShock ? GarchTerm.Count : 0);
        RegimeShift = Loadings + (shape.Kind == FilterKind.Kalman ? states * maturities : 0);
        RegimeInitialShift = RegimeShift + (shape.TwoRegimes ? states : 0);
        Stay = RegimeInitialShift + (shape.TwoRegimes ? states : 0);
        CurveTerms = Stay + (shape.TwoRegimes ? 2 : 0);
        Length = CurveTerms + shape.CurveTerms;
    }

    public int Intercept { get; }

    public int Transition { get; }

    public int StateCovariance { get; }

    public int MacroLoadings { get; }

    public int InitialMean { get; }

    public int InitialCovariance { get; }

    public int MeasurementVariances { get; }

    public int ShockLoadings { get; }

    public int Garch { get; }

    public int Loadings { get; }

    public int RegimeShift { get; }

    public int RegimeInitialShift { get; }

    public int Stay { get; }

    public int CurveTerms { get; }

    public int Length { get; }
}

/// <summary>Positions in <see cref="StateSpaceSystem.Garch"/> of the terms of h(t+1) = γ₀ + γ₁·shock(t)² + γ₂·h(t), and of h(1).</summary>
public static class GarchTerm
{
    public const int Constant = 0;
    public const int Arch = 1;
    public const int Garch = 2;
    public const int Initial = 3;
    public const int Count = 4;
}
