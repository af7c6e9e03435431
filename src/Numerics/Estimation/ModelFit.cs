using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Estimation;

/// <summary>A top of the likelihood, with the inverse curvature there in the optimiser's coordinates.</summary>
public sealed record Summit(double[] Parameters, double[] InverseCurvature);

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

    /// <summary>In the order of <see cref="Models.StateSpaceModel.ParameterNames"/>.</summary>
    public double[] Parameters { get; init; } = [];

    /// <summary>The best optima that a search found, from which later windows start. Empty for a fit that started from an anchor.</summary>
    public Summit[] Summits { get; init; } = [];

    /// <summary>The filtered state in the window's last month; for the random walk, that month's yields.</summary>
    public double[] LastState { get; init; } = [];

    public double[] LastCovariance { get; init; } = [];

    /// <summary>The macro factors in the window's last month.</summary>
    public double[] LastMacro { get; init; } = [];

    /// <summary>Each macro factor's AR(1) coefficient.</summary>
    public double[] MacroPersistence { get; init; } = [];

    public static ModelFit Failure(string reason) => new() { Status = FitStatus.Failed, Reason = reason };
}
