using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Estimation;

/// <summary>A top of the likelihood, with the inverse curvature there in the optimiser's coordinates.</summary>
public sealed record Summit(double[] Parameters, double[] InverseCurvature);

/// <summary>The common shock after a window: next month's variance, and then h(t+1) = constant + persistence·h(t) in expectation.</summary>
public sealed record ShockOutlook(double[] Loadings, double NextVariance, double Constant, double Persistence);

/// <summary>A model fitted to one window: all that a forecast, or a later fit that starts from it, needs.</summary>
public sealed record ModelFit
{
    public FitStatus Status { get; init; }

    /// <summary>Why the fit did not converge.</summary>
    public string? Reason { get; init; }

    /// <summary>Of the climb that reached the best optimum.</summary>
    public int Iterations { get; init; }

    /// <summary>Of the likelihood and its gradient, over all climbs.</summary>
    public int Evaluations { get; init; }

    /// <summary>NaN for a model without a likelihood, and after a failure.</summary>
    public double LogLikelihood { get; init; } = double.NaN;

    /// <summary>Those that it was fitted to. Null if they are all of the model's in the panel.</summary>
    public double[]? Maturities { get; init; }

    /// <summary>Of a model with a likelihood, in the order of their names.</summary>
    public double[] Parameters { get; init; } = [];

    /// <summary>The best optima that a search found, from which later windows start. Empty for a fit that started from an anchor.</summary>
    public Summit[] Summits { get; init; } = [];

    /// <summary>
    /// One, whose state begins with the curve's factors and any decays that move. A model without a curve has one for each maturity,
    /// and null for a maturity that it cannot forecast.
    /// </summary>
    public FactorOutlook?[] Outlooks { get; init; } = [];

    /// <summary>The curve's decays, unless they are part of the state.</summary>
    public double[] Decays { get; init; } = [];

    /// <summary>Of the yields around the curve, by fitted maturity.</summary>
    public double[] NoiseVariances { get; init; } = [];

    public ShockOutlook? Shock { get; init; }

    /// <summary>For the principal-components curve: each fitted maturity's intercept, and then its loadings on the state.</summary>
    public double[][] YieldRegressions { get; init; } = [];

    /// <summary>For the affine curve.</summary>
    public AffinePricing? Pricing { get; init; }

    /// <summary>
    /// For monthly decays, the same model with fixed ones, which sets the width of the bands. Monthly decays and factors
    /// make large jumps that cancel in the yields, so their own variances say little about the forecast's.
    /// </summary>
    public ModelFit? FixedDecayTwin { get; init; }

    /// <summary>For an anchored model: the yields of the window's last month less the model's curve there, by fitted maturity.</summary>
    public double[]? OriginErrors { get; init; }

    /// <summary>Whatever else the model's family needs for its forecasts, under names of the family's own.</summary>
    public Dictionary<string, double[]>? Own { get; init; }

    public static ModelFit Failure(string reason) => new() { Status = FitStatus.Failed, Reason = reason };
}
