using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Macro;

/// <summary>Turns a published macro panel into what was known in each month, and that into factors.</summary>
public static class MacroFactors
{
    /// <summary>Each series transformed and moved to the month in which it became known, with NaN where nothing was.</summary>
    public static double[][] AsKnown(MacroPanel panel, MacroSettings settings, Period period) =>
    [
        .. panel.Series.Select(series =>
        {
            var values = settings.Transformation == Transformation.None ? series.Values : FredMdTransformation.Apply(series.TransformationCode, series.Values);
            var offset = period.From - panel.First - settings.LagOf(series.Name);
            return Enumerable.Range(offset, period.Length).Select(t => t >= 0 && t < values.Length ? values[t] : double.NaN).ToArray();
        }),
    ];

    /// <summary>The least-squares φ of f(t+1) = φ·f(t) + η (Djodikromo 2016, equation 5). Factors have mean zero, so there is no intercept.</summary>
    public static double Persistence(double[] factor)
    {
        var earlier = factor.AsSpan(0, factor.Length - 1);
        return Dense.Dot(earlier, factor.AsSpan(1)) / Dense.Dot(earlier, earlier);
    }
}
