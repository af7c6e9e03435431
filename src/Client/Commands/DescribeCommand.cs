using System.CommandLine;
using Grid.Client.Output;

namespace Grid.Client.Commands;

internal sealed class DescribeCommand : GridCommand
{
    private readonly Option<bool> _correlations;
    private readonly StudyOptions _study;

    public DescribeCommand()
        : base("describe", "Show descriptive statistics of a study's yields, factor proxies and macro factors.", "describe demo")
    {
        _correlations = Add(OptionKinds.Flag("--correlations", "Show the correlations of the series in place of their statistics."));
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var (_, definition) = await call.Loader.LoadAsync(_study.Request(call), withBenchmark: true, call.Cancellation);
        var (yields, correlations) = (definition.Yields, call.Get(_correlations));
        List<string> notes = [correlations ? "Correlations, each over the months that both series have." : SummaryViews.Legend];
        var series = SummaryViews.Columns(yields).Concat(SummaryViews.Proxies(yields));
        if (definition.Macro is not null && definition.Windows().Components(yields.Period) is { Factors.Length: > 0 } macro)
        {
            series = series.Concat(
                macro
                    .Factors.Take(definition.Study.Models.Max(model => model.Spec.MacroFactors))
                    .Select((factor, j) => ((object)$"macro{j + 1}", factor))
            );
            notes.Add(
                $"The first principal components of {macro.SeriesUsed} macro series explain "
                    + $"{string.Join(", ", macro.Shares.Select(share => $"{100 * share:F1}%"))} of their variance."
            );
        }

        var table = correlations
            ? CorrelationViews.Table("series", [.. series], [.. series])
            : SummaryViews.OfLevels("series", series, withStatistics: call.WantsData);
        var note = Caveats.Join(definition.Simulated, definition.HoldsAverages(), []);
        return call.Show(
            new Listing([.. table.Columns, "note"], table.Rows.Select(row => (object?[])[.. row, note]))
            {
                Title = $"Yields in percent by maturity in months, {yields.First} to {Caveats.LastQuote(definition)}",
                Notes = [.. notes, .. new Caveats(definition).Sentences([])],
                Splits = true,
            }
        );
    }
}
