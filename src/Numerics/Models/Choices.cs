namespace Grid.Numerics.Models;

/// <summary>Where a curve's decays come from.</summary>
public enum DecayKind
{
    Fixed = 0,

    /// <summary>One value for the window, by maximum likelihood.</summary>
    Estimated = 1,

    /// <summary>One value for each month, by nonlinear least squares.</summary>
    Monthly = 2,

    /// <summary>A fourth state.</summary>
    TimeVarying = 3,
}

/// <summary>How decays estimated month by month enter a forecast.</summary>
public enum DecayForecast
{
    /// <summary>At their median over the window (de Pooter 2007).</summary>
    Median = 0,

    /// <summary>Forecast like a factor (de Vlieger 2017).</summary>
    Dynamics = 1,
}

/// <summary>A factor that is set to its proxy in the yields and not estimated (de Vlieger 2017, section 2.4).</summary>
public enum PinnedFactor
{
    None = 0,
    Level = 1,
    Slope = 2,
    Curvature = 3,
}

public enum Dynamics
{
    /// <summary>Each factor follows its own AR(1).</summary>
    Ar = 0,
    RandomWalk = 1,
    Var = 2,

    /// <summary>An AR(1) whose coefficient is linear in the factor's standard error (de Vlieger 2017, equation 9).</summary>
    Arq = 3,

    /// <summary>An AR(1) whose coefficient is logistic in the factor's standard error (de Vlieger 2017, equation 10).</summary>
    Arql = 4,
}

/// <summary>Of the factors' shocks, in a likelihood.</summary>
public enum Covariance
{
    Diagonal = 0,
    Full = 1,
}

/// <summary>What the factors revert to.</summary>
public enum FactorMean
{
    Constant = 0,

    /// <summary>An exponentially weighted average of their own past (Yeh 2019, equations 8–11).</summary>
    ShiftingEndpoints = 1,

    /// <summary>The slope's mean switches between two regimes (Yeh 2019, equations 12 and 13).</summary>
    MarkovSwitching = 2,
}

public enum Volatility
{
    Constant = 0,

    /// <summary>The yields share a shock with GARCH(1,1) variance.</summary>
    Garch = 1,
}

/// <summary>Which months' macro factors move this month's curve.</summary>
public enum MacroTiming
{
    Lagged = 0,
    CurrentAndLagged = 1,
}

/// <summary>How the macro factors are forecast.</summary>
public enum MacroDynamics
{
    /// <summary>Each by its own AR(1) around zero.</summary>
    Ar = 0,

    /// <summary>Together, with an intercept and three lags.</summary>
    Var3 = 1,
}

public enum Method
{
    /// <summary>Maximum likelihood of the state-space form.</summary>
    OneStep = 0,

    /// <summary>Least squares on each month's curve, and then on the factors' dynamics.</summary>
    TwoStep = 1,

    /// <summary>One-step, with its search started from 50 rounds of expectation-maximisation (Yeh 2019, section 3).</summary>
    Em = 2,
}

/// <summary>The law of the state in a window's first month.</summary>
public enum InitialState
{
    Stationary = 0,

    /// <summary>The mean and covariance of the window's two-step factors. The dynamics need not then be stationary.</summary>
    Sample = 1,
}

public enum Projection
{
    /// <summary>One month's dynamics, applied again and again.</summary>
    Iterated = 0,

    /// <summary>A regression of its own for each horizon.</summary>
    Direct = 1,
}

/// <summary>How the law of the future state becomes a yield forecast.</summary>
public enum Expectation
{
    /// <summary>The curve at the expected state (Djodikromo 2016, equation 48).</summary>
    PlugIn = 0,

    /// <summary>The unscented transform's mean of the curve.</summary>
    Unscented = 1,
}

/// <summary>The variances of the yields around the curve, in a likelihood.</summary>
public enum Noise
{
    ByMaturity = 0,

    /// <summary>One for all, so that no few maturities of a smoothed curve can draw the whole fit to themselves.</summary>
    Common = 1,
}

/// <summary>Where the bands around a forecast come from.</summary>
public enum Bands
{
    /// <summary>The model's own variance, with its estimates taken as true.</summary>
    Normal = 0,

    /// <summary>Student's t, scaled by recent volatility and by the model's errors that have come true.</summary>
    Adaptive = 1,
}
