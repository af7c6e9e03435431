using Grid.Client.Output;
using Grid.Grains.Contracts;
using MathNet.Numerics.Statistics;

namespace Grid.Client.Report;

/// <summary>The yields and macro factors that a run was given.</summary>
internal static class DataFigures
{
    private const int MostFactors = 3;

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
        foreach (var figure in definition.Macro is null ? [] : Macro(definition))
        {
            yield return figure;
        }

        yield return new Table(
            "descriptive statistics",
            SummaryViews.OfLevels("series", SummaryViews.Columns(yields).Concat(SummaryViews.Proxies(yields))) with
            {
                Title = "Yields in percent by maturity in months, and the factors' proxies",
                Notes = [SummaryViews.Legend],
            }
        );
    }

    private static IEnumerable<Figure> Macro(RunDefinition definition)
    {
        var windows = definition.Windows();
        var components = windows.Components(definition.Yields.Period);
        var factors = components
            .Factors.Take(Math.Min(MostFactors, definition.Study.Models.Max(model => model.Spec.MacroFactors)))
            .Index()
            .ToArray();
        var names = definition.Macro!.Series.Select(series => series.Name).Where(definition.Study.Macro.Includes);
        var figure = new Figure(
            "macro factors",
            $"The first principal components of {components.SeriesUsed} macro series over the whole sample, with their shares of the variance.",
            factors.Aggregate(Chart.OverTime("standard deviations"), (chart, factor) =>
                chart.Path($"factor {factor.Index + 1} ({100 * components.Shares[factor.Index]:F0}%)", definition.Yields.First, factor.Item)
            )
        );
        return factors.Length == 0
            ? []
            : factors
                .Select(factor => new Figure(
                    $"macro factor {factor.Index + 1} r2",
                    $"The series that macro factor {factor.Index + 1} explains best.",
                    Chart.Bars(
                        "R² (share of the series' variance)",
                        names
                            .Zip(windows.KnownMacro, (name, values) => (name, Share: Math.Pow(Correlation.Pearson(values, factor.Item), 2)))
                            .Where(bar => double.IsFinite(bar.Share))
                            .OrderByDescending(bar => bar.Share)
                            .Take(12)
                    )
                ))
                .Prepend(figure);
    }
}
