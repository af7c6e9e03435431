using Grid.Client.Output;
using Grid.Grains.Contracts;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Report;

/// <summary>The yields and macro factors that a run was given.</summary>
internal static class DataFigures
{
    private const int MostFactors = 3;
    private const int MostCorrelated = 20;

    public static IEnumerable<Exhibit> Of(RunDefinition definition)
    {
        var yields = definition.Yields;
        yield return new Figure(
            "yields",
            "Yields over time.",
            AccuracyViews
                .Headline(yields.Maturities, 5)
                .Aggregate(Chart.OverTime("yield (percent)"), (chart, maturity) =>
                    chart.Path(Words.Months(maturity), yields.First, yields.Column(Array.IndexOf(yields.Maturities, maturity)))
                )
        );
        yield return new Table(
            "descriptive statistics",
            SummaryViews.OfLevels("series", SummaryViews.Columns(yields).Concat(SummaryViews.Proxies(yields))) with
            {
                Title = "Yields in percent by maturity in months, and the factors' proxies",
                Notes = [SummaryViews.Legend],
            }
        );
        var headline = AccuracyViews.Headline(yields.Maturities, MostCorrelated);
        var columns = SummaryViews.Columns(yields.Maturities.Length > MostCorrelated ? yields.Keep(new(headline)) : yields).ToArray();
        yield return new Table(
            "yield correlations",
            CorrelationViews.Table("maturity", columns, columns) with { Title = "Correlations of the yields, by maturity in months" }
        );
        foreach (var figure in definition.Macro is null ? [] : Macro(definition))
        {
            yield return figure;
        }
    }

    private static IEnumerable<Figure> Macro(RunDefinition definition)
    {
        var windows = definition.Windows();
        var components = windows.Components(definition.Yields.Period);
        var names = definition.Macro!.Series.Select(series => series.Name).Where(definition.Study.Macro.Includes);
        var used = Math.Min(MostFactors, definition.Study.Models.Max(model => model.Spec.MacroFactors));
        foreach (var (index, factor) in components.Factors.Take(used).Index())
        {
            var name = $"macro factor {index + 1}";
            yield return new(
                name,
                $"Macro factor {index + 1} over the whole sample. "
                    + $"It explains {100 * components.Shares[index]:F0}% of the variance of {components.SeriesUsed} series.",
                Chart.OverTime("standard deviations").Path(null, definition.Yields.First, factor)
            );
            yield return new(
                $"{name} r2",
                $"The series that {name} explains best.",
                Chart.Bars(
                    "R² (share of the series' variance)",
                    names.Zip(windows.KnownMacro, (series, values) => (series, Math.Pow(Correlation.Pearson(values, factor), 2)))
                )
            );
        }
    }
}
