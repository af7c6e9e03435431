using Grid.Numerics.Evaluation;
using MathNet.Numerics;

namespace Grid.Client.Output;

/// <summary>Judges whether bands have held the shares of outcomes that they promised.</summary>
internal static class Calibration
{
    public const string BeyondAYear = "Beyond a year, bands and correlations have few independent outcomes to go by.";

    /// <summary>A miss smaller than this share does not matter, however sure it is.</summary>
    private const double SmallestMiss = 0.05;

    /// <summary>
    /// Whether either band's coverage is off by over two and a half standard errors. A curve's yields move together and forecasts
    /// overlap, so n forecasts at horizon h count as 2n/(h + 1) trials.
    /// </summary>
    public static bool IsPoor(AccuracyCell cell)
    {
        var trials = Trials(cell.BandCount, cell.Horizon);
        bool Misses(double held, double share) =>
            Math.Abs(held - share) > Math.Max(SmallestMiss, 2.5 * Math.Sqrt(share * (1 - share) / trials));
        return Misses(cell.Bands.Coverage50, 0.5) || Misses(cell.Bands.Coverage90, 0.9);
    }

    /// <summary>Whether a limit that this share of outcomes may break was broken too often, by a binomial test at 1%.</summary>
    public static bool IsBrokenTooOften(int breaches, int count, int horizon, double share)
    {
        var trials = Trials(count, horizon);
        var broken = trials * breaches / count;
        return breaches > 0 && SpecialFunctions.BetaRegularized(broken, trials - broken + 1, share) < 0.01;
    }

    /// <summary>On the worst of some trace cells; null if none is poor.</summary>
    public static string? Sentence(string subject, IEnumerable<AccuracyCell> cells) =>
        cells.Where(IsPoor).MaxBy(cell => Math.Abs(cell.Bands.Coverage50 - 0.5) + Math.Abs(cell.Bands.Coverage90 - 0.9)) is { } worst
            ? $"The bands of {subject} are badly calibrated: {Words.Months(worst.Horizon)} ahead, the 50% band of {worst.Model} held "
                + $"{100 * worst.Bands.Coverage50:F0}% of the outcomes, and its 90% band {100 * worst.Bands.Coverage90:F0}%."
            : null;

    private static double Trials(int forecasts, int horizon) => 2.0 * forecasts / (horizon + 1);
}
