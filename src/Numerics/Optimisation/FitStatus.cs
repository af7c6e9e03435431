namespace Grid.Numerics.Optimisation;

/// <summary>How a fit ended. All but a failed fit give forecasts.</summary>
public enum FitStatus
{
    /// <summary>The gain that the local curvature still promises is below the tolerance.</summary>
    Converged = 0,

    /// <summary>No step improves the fit, although the gradient says that one should.</summary>
    Stalled = 1,

    IterationLimit = 2,

    Failed = 3,
}

public static class FitStatusNames
{
    public static string Name(this FitStatus status) =>
        status switch
        {
            FitStatus.Converged => "converged",
            FitStatus.Stalled => "stalled",
            FitStatus.IterationLimit => "iteration-limit",
            _ => "failed",
        };
}
