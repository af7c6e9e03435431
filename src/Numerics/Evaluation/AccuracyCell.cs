using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

/// <summary>One cell of an RMSPE table.</summary>
/// <param name="Maturity">Null for the trace: the root of the sum of the maturities' mean squared errors.</param>
/// <param name="Targets">The first and last month forecast; null when <paramref name="Count"/> is zero.</param>
/// <param name="Ratio">To the benchmark's RMSPE over the same forecasts.</param>
public sealed record AccuracyCell(string Model, int Horizon, double? Maturity, Period? Targets, int Count, double Rmspe, double Ratio)
{
    /// <summary>For the trace, over all maturities' forecasts together.</summary>
    public BandScore Bands { get; init; } = BandScore.Unknown;

    /// <summary>The mean of the forecast less the outcome. For the trace, over all maturities' forecasts together.</summary>
    public double MeanError { get; init; } = double.NaN;

    /// <summary>The mean absolute error, taken like <see cref="MeanError"/>.</summary>
    public double Mae { get; init; } = double.NaN;

    /// <summary>How many of the forecasts missed by more than <see cref="Accuracy.Explosion"/>. They count like any other.</summary>
    public int Exploded { get; init; }

    /// <summary>How many forecasts are scored, where <see cref="Count"/> counts their months.</summary>
    public int Forecasts { get; init; }

    /// <summary>How many maturities they are at.</summary>
    public int Maturities { get; init; }

    /// <summary>How many months are behind <see cref="Bands"/>.</summary>
    public int BandCount { get; init; }

    /// <summary>The benchmark's scores on this cell's own forecasts and bands. Only these may be held against its scores.</summary>
    public Scores Benchmark { get; init; } = Scores.Unknown;

    /// <summary>
    /// The ratio on the forecasts that all ranked rows share, by which they are ranked. NaN for a row that lacks too many.
    /// </summary>
    public double RankedRatio { get; init; } = double.NaN;
}

/// <summary>How some forecasts did, as in <see cref="AccuracyCell"/>.</summary>
public sealed record Scores(double Rmspe, double MeanError, double Mae, BandScore Bands)
{
    public static Scores Unknown { get; } = new(double.NaN, double.NaN, double.NaN, BandScore.Unknown);
}

/// <summary>The RMSPEs of one horizon.</summary>
/// <param name="LeftOut">How many origins no row counts, because some model's fit failed there.</param>
public sealed record AccuracyTable(AccuracyCell[] Cells, int LeftOut);
