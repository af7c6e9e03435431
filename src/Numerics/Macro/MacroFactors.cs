using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Macro;

/// <summary>Turns a published macro panel into what was known in each month, and that into factors.</summary>
public static class MacroFactors
{
    /// <summary>Each series transformed and moved to the month in which it became known, with NaN where nothing was.</summary>
    public static double[][] AsKnown(MacroPanel panel, MacroSettings settings, Period period) =>
        [
            .. panel
                .Series.Where(series => settings.Includes(series.Name))
                .Select(series =>
                {
                    var values = settings.Transformation switch
                    {
                        Transformation.None => series.Values,
                        Transformation.Annual => FredMdTransformation.ApplyAnnual(series.TransformationCode, series.Values),
                        _ => FredMdTransformation.Apply(series.TransformationCode, series.Values),
                    };
                    var offset = period.From - panel.First - settings.LagOf(series.Name);
                    return Enumerable
                        .Range(offset, period.Length)
                        .Select(t => t >= 0 && t < values.Length ? values[t] : double.NaN)
                        .ToArray();
                }),
        ];

    /// <summary>
    /// A value more than six interquartile ranges from the series' median becomes the median of the five before it
    /// (Stock and Watson 2005). A series with a gap or with no interquartile range stays as it is.
    /// </summary>
    public static double[] WithoutOutliers(double[] series)
    {
        var sorted = (double[])series.Clone();
        Array.Sort(sorted);
        var (median, reach) = (SortedArrayStatistics.Median(sorted), 6 * SortedArrayStatistics.InterquartileRange(sorted));
        var cleaned = (double[])series.Clone();
        for (var t = 0; t < series.Length && reach > 0 && !double.IsNaN(sorted[0]); t++)
        {
            if (Math.Abs(series[t] - median) > reach)
            {
                cleaned[t] = t == 0 ? median : ArrayStatistics.MedianInplace(cleaned[Math.Max(0, t - 5)..t]);
            }
        }

        return cleaned;
    }
}
