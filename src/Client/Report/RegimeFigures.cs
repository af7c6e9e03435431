using Grid.Numerics.Estimation;
using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Report;

/// <summary>The average curve in each regime of a Markov-switching model (Yeh 2019, figure 6).</summary>
internal static class RegimeFigures
{
    /// <param name="yields">Over the fit's window.</param>
    /// <param name="second">Each month's smoothed probability of the second regime.</param>
    public static Figure AverageCurves(string model, InSampleFit fit, YieldPanel yields, double[] second)
    {
        var (residuals, chart) = (fit.Residuals!, new Chart("maturity (months)", "yield (percent)"));
        var observed = yields.Keep(new(residuals.Maturities));
        foreach (var regime in Enumerable.Range(0, observed.Months).GroupBy(t => second[t] < 0.5 ? 1 : 2).OrderBy(months => months.Key))
        {
            IEnumerable<(double, double)> Average(Func<int, int, double> value) =>
                observed.Maturities.Select((maturity, i) => (maturity, regime.Select(t => value(t, i)).Where(double.IsFinite).Mean()));
            chart
                .Line($"regime {regime.Key} ({Words.Count(regime.Count(), "month")})", Average((t, i) => observed[t, i] - residuals[t, i]))
                .Dots(Average((t, i) => observed[t, i]));
        }

        return new(
            $"curves by regime {model}",
            $"The average fitted curve of {model} (lines) and the average yields (dots), "
                + "over the months in which each regime has a smoothed probability above one half.",
            chart
        );
    }
}
