using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;

namespace Grid.Grains.Contracts;

/// <summary>A stored fit.</summary>
/// <param name="Seconds">Its share of a compute thread's time, which fits that run side by side split evenly.</param>
public sealed record FitResult(ModelFit Fit, double Seconds);

/// <summary>A stored forecast, or null if the fit failed.</summary>
public sealed record ForecastResult(CurveForecast? Curve);

/// <summary>One fit of a run, without its parameters.</summary>
public sealed record FitSummary(
    string Model,
    int Horizon,
    Month WindowEnd,
    FitStatus Status,
    string? Reason,
    int Iterations,
    double LogLikelihood,
    double Seconds
);

public sealed record FitListing(FitSummary[] Fits);

/// <param name="Weights">By origin, maturity and member.</param>
public sealed record WeightListing(double[][]?[] Weights);

public sealed record OriginListing(Month[] Origins);

/// <param name="Horizons">Empty for all of the study's.</param>
/// <param name="Targets">Null for the whole evaluation period.</param>
/// <param name="Benchmark">Null for the study's.</param>
public sealed record TableQuery(int[] Horizons, Period? Targets, string? Benchmark);

/// <summary>One table per horizon of the query.</summary>
public sealed record TableListing(AccuracyTable[] Tables);

/// <param name="Tests">The bootstrap has cells only if it was run for the table's period and benchmark.</param>
public sealed record TestQuery(TableQuery Table, AccuracyTest[] Tests, TestSettings Settings);

/// <param name="Replicated">The fits of the bootstrap's replications: all, those that stopped short, and those that failed.</param>
public sealed record TestListing(TestCell[] Cells, FitCounts Replicated);

public sealed record VerdictListing(SweepVerdict[] Verdicts);

public sealed record FitCounts(long Fits, long Unconverged, long Failed);

public sealed record InSampleQuery(string Model, Month WindowEnd);
