using Grid.Numerics.Evaluation;

namespace Grid.Client.Output;

/// <summary>Judges whether bands have held the shares of outcomes that they promised.</summary>
internal static class Calibration
{
    /// <summary>A miss smaller than this share does not matter, however sure it is.</summary>
    private const double SmallestMiss = 0.05;

    /// <summary>
    /// Whether either band's coverage is off by over two and a half standard errors. A curve's yields move together and forecasts
    /// overlap, so n forecasts at horizon h count as 2n/(h + 1) trials.
    /// </summary>
    public static bool IsPoor(AccuracyCell cell)
    {
        var trials = 2.0 * cell.BandCount / (cell.Horizon + 1);
        bool Misses(double held, double share) =>
            Math.Abs(held - share) > Math.Max(SmallestMiss, 2.5 * Math.Sqrt(share * (1 - share) / trials));
        return Misses(cell.Bands.Coverage50, 0.5) || Misses(cell.Bands.Coverage90, 0.9);
    }

    /// <summary>On the worst of some trace cells; null if none is poor.</summary>
    public static string? Sentence(string subject, IEnumerable<AccuracyCell> cells) =>
        cells.Where(IsPoor).MaxBy(cell => Math.Abs(cell.Bands.Coverage50 - 0.5) + Math.Abs(cell.Bands.Coverage90 - 0.9)) is { } worst
            ? $"The bands of {subject} are badly calibrated: {Words.Months(worst.Horizon)} ahead, the 50% band of {worst.Model} held "
                + $"{100 * worst.Bands.Coverage50:F0}% of the outcomes, and its 90% band {100 * worst.Bands.Coverage90:F0}%."
            : null;
}
