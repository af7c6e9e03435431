namespace Grid.Numerics.Significance;

public enum AccuracyTest
{
    DieboldMariano = 0,
    RealityCheck = 1,
    ModelConfidenceSet = 2,

    /// <summary>The whole study again on yields simulated from the benchmark.</summary>
    Bootstrap = 3,

    /// <summary>For a model that nests the benchmark.</summary>
    ClarkWest = 4,
}

/// <summary>How a model confidence set sums up the t-statistics of its members.</summary>
public enum SetStatistic
{
    /// <summary>Σ t²ᵢⱼ over the pairs i &lt; j.</summary>
    SemiQuadratic = 0,

    /// <summary>The largest |tᵢⱼ|.</summary>
    Range = 1,

    /// <summary>The largest t against the members' average.</summary>
    Max = 2,
}

/// <param name="Remark">Why there is no p-value, or what departs from the usual convention.</param>
public sealed record TestOutcome(double Statistic, double PValue, string? Remark = null)
{
    public static TestOutcome Identical { get; } = None("identical");

    /// <summary>How many forecasts the test needs, where it had too few. Otherwise zero.</summary>
    public int Needed { get; init; }

    public static TestOutcome None(string reason) => new(double.NaN, double.NaN, reason);

    internal static TestOutcome TooFew(int needed) => None($"too few forecasts: {needed} are needed") with { Needed = needed };
}

/// <summary>One test of one cell of an RMSPE table.</summary>
/// <param name="Maturity">Null for the trace, whose loss is the sum of the maturities' squared errors.</param>
/// <param name="Count">Of forecasts, or for the bootstrap of replications.</param>
public sealed record TestCell(AccuracyTest Test, string Model, int Horizon, double? Maturity, int Count, TestOutcome Outcome)
{
    /// <summary>
    /// Stars for a gain at 10%, 5% and 1%, at a level that the number of replications can resolve.
    /// For the confidence set, one within the 90% set and two within the 75% set.
    /// </summary>
    public string Mark()
    {
        if (Test == AccuracyTest.ModelConfidenceSet)
        {
            return Outcome.PValue switch
            {
                >= 0.25 => "**",
                >= 0.1 => "*",
                _ => "",
            };
        }

        if (Test == AccuracyTest.DieboldMariano && Outcome.Statistic > 0)
        {
            return "";
        }

        return Math.Max(Outcome.PValue, Test == AccuracyTest.Bootstrap ? 1.0 / (Count + 1) : 0) switch
        {
            <= 0.01 => "***",
            <= 0.05 => "**",
            <= 0.1 => "*",
            _ => "",
        };
    }
}
