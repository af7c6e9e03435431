using Grid.Numerics.Evaluation;

namespace Grid.Client.Report;

internal static class Fans
{
    /// <summary>Draws the bands of some laws, the widest first and palest.</summary>
    /// <param name="asked">Their percentages. Empty for 50 and 90.</param>
    public static void Bands(this Chart chart, double[] asked, (double Across, YieldLaw Law)[] points)
    {
        var known = Array.FindAll(points, point => double.IsFinite(point.Law.Band(90).Upper));
        double[] levels = known.Length < 2 ? [] : asked.Length > 0 ? asked : [50, 90];
        foreach (var (index, level) in levels.OrderDescending().Index())
        {
            var band = known.Select(point => (point.Across, point.Law.Band(level).Lower, point.Law.Band(level).Upper));
            chart.Band($"{level}% band", band, opacity: (byte)(40 + 60 * index / levels.Length));
        }
    }
}
