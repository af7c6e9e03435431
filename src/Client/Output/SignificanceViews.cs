using Grid.Grains.Contracts;
using Grid.Numerics.Significance;

namespace Grid.Client.Output;

/// <summary>Tests of accuracy, each with its convention.</summary>
internal sealed class SignificanceViews(RunDefinition definition, TestQuery query, TestListing listing)
{
    private readonly Caveats _caveats = new(definition);
    private readonly string _benchmark = query.Table.Benchmark ?? definition.Study.Benchmark;

    public Listing Long(IReadOnlyCollection<TestCell> cells) =>
        new(
            ["test", "model", "horizon", "maturity", "statistic", "p_value", "count", "remark", "note"],
            cells.Select(cell =>
                new object?[]
                {
                    Words.Of(cell.Test),
                    cell.Model,
                    cell.Horizon,
                    Listing.Maturity(cell.Maturity),
                    cell.Outcome.Statistic,
                    cell.Outcome.PValue,
                    cell.Count,
                    cell.Outcome.Remark,
                    _caveats.Of(cell.Model),
                }
            )
        )
        {
            Notes =
            [
                .. cells.Select(cell => cell.Test).Distinct().Select(Convention),
                .. _caveats.Sentences(cells.Select(cell => cell.Model)),
            ],
        };

    /// <summary>The p-values by model and maturity, in one table per test and horizon.</summary>
    public IEnumerable<Listing> Wide(IReadOnlyCollection<TestCell> cells) =>
        cells
            .GroupBy(cell => (cell.Test, cell.Horizon))
            .Select(table =>
            {
                var (maturities, last) = (
                    table.Select(cell => cell.Maturity).Distinct().Order().ToArray(),
                    cells.Last(cell => cell.Test == table.Key.Test)
                );
                var bartlett = table.Any(cell => cell.Outcome is { Remark: not null, PValue: > 0 });
                object? Show(TestCell? cell) =>
                    cell?.Outcome is { PValue: double.NaN, Remark: var remark }
                        ? (remark == TestOutcome.Identical.Remark ? remark : null)
                        : new Rounded(
                            cell?.Outcome.PValue ?? double.NaN,
                            3,
                            cell?.Mark() + (cell?.Outcome is { Remark: not null, PValue: > 0 } ? "b" : "")
                        );
                return new Listing(
                    ["model", .. maturities.Select(Listing.Heading)],
                    table
                        .GroupBy(cell => cell.Model)
                        .Select(row =>
                            (object?[])
                                [row.Key, .. maturities.Select(maturity => Show(row.FirstOrDefault(cell => cell.Maturity == maturity)))]
                        )
                )
                {
                    Title = $"{Words.Count(table.Key.Horizon, "month")} ahead: p-values of the {Name(table.Key.Test)}",
                    Notes =
                    [
                        .. bartlett ? ["b: the variance was not positive, so Bartlett weights were used."] : Array.Empty<string>(),
                        .. last.Horizon == table.Key.Horizon ? [Convention(last.Test), Legend(last.Test)] : Array.Empty<string>(),
                        .. ReferenceEquals(table.Last(), cells.Last()) ? _caveats.Sentences(cells.Select(cell => cell.Model)) : [],
                    ],
                    Splits = true,
                };
            });

    public static string Name(AccuracyTest test) =>
        test switch
        {
            AccuracyTest.DieboldMariano => "Diebold-Mariano test",
            AccuracyTest.RealityCheck => "reality check",
            AccuracyTest.ModelConfidenceSet => "model confidence set",
            _ => "bootstrap test",
        };

    /// <summary>What a test's marks mean.</summary>
    public string Legend(AccuracyTest test) =>
        test == AccuracyTest.ModelConfidenceSet
            ? "** in the 75% model confidence set, * only in the 90% set."
            : $"*, ** and ***: better than {_benchmark} at 10%, 5% and 1% by the {Name(test)}.";

    public string Convention(AccuracyTest test) =>
        test switch
        {
            AccuracyTest.DieboldMariano =>
                $"Diebold-Mariano: two-sided, on squared errors, negative when the model beats {_benchmark}; h - 1 autocovariances, the Harvey-Leybourne-Newbold correction, Student's t.",
            AccuracyTest.RealityCheck =>
                $"Reality check against {_benchmark}: unstudentised; stationary bootstrap with {query.Settings.Draws:N0} draws and mean block {query.Settings.RealityBlock}, the same for every model.",
            AccuracyTest.ModelConfidenceSet =>
                $"Model confidence set: {Words.Of(query.Settings.SetStatistic)} statistic, on the origins that all models share; stationary bootstrap with {query.Settings.Draws:N0} draws and mean block {query.Settings.SetBlock}.",
            _ =>
                $"Bootstrap: the share of {Words.Count(listing.Cells.Where(cell => cell.Test == test).Select(cell => cell.Count).DefaultIfEmpty().Max(), "replication")} on yields simulated from {_benchmark} "
                    + $"whose RMSPE ratio is at or below the observed one. Of their {listing.Replicated.Fits:N0} fits, {listing.Replicated.Unconverged:N0} stopped short and {listing.Replicated.Failed:N0} failed.",
        };
}
