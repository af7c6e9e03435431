using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Client.Commands;

internal sealed class TableCommand : AccuracyCommand
{
    private readonly Option<bool> _subsamples;
    private readonly Option<bool> _bands;
    private readonly Option<AccuracyTest?> _marks;

    public TableCommand()
        : base(
            "table",
            "Show a run's RMSPEs and their ratios to the benchmark.",
            "table demo --horizon 1",
            "table demo --of \"10Y - 2Y\" --below 0",
            "table demo --period 2010-01:2014-12 --benchmark RW --format latex"
        )
    {
        _subsamples = Add(OptionKinds.Flag("--subsamples", "Show a table for each of the study's subsamples."));
        _bands = Add(
            OptionKinds.Flag("--bands", "Show the bands' coverage and scores, the mean error and the MAE, as CSV and JSON always do.")
        );
        _marks = Add(
            OptionKinds.Choice<AccuracyTest>(
                "--marks",
                "The test behind the marks. [default: the bootstrap if it was run, else the study's]"
            )
        );
    }

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query, Period? period, string benchmark)
    {
        var study = query.Definition.Study;
        Period?[] periods = call.Get(_subsamples) ? [.. study.Subsamples] : [period];
        if (periods.Length == 0 || (call.Get(_subsamples) && period is not null))
        {
            throw new RefusedException(
                periods.Length == 0
                    ? $"Study '{study.Name}' has no subsamples. Name a period with --period."
                    : "Give either --period or --subsamples."
            );
        }

        var quantities = Quantities.Quantities(call, query.Definition);
        if (quantities.Length > 0 && call.Get(_marks) == AccuracyTest.Bootstrap)
        {
            throw new RefusedException("The bootstrap keeps only the yields' ratios, so it cannot mark those of --of.");
        }

        var listings = new List<Listing>();
        var hasEvent = Quantities.Threshold(call) is not null || quantities.Any(quantity => quantity.Threshold is not null);
        foreach (var quantity in quantities.DefaultIfEmpty())
        {
            var (derived, threshold) = (Derive(query, quantity), quantity is null ? Quantities.Threshold(call) : quantity.Threshold);
            var asked = query with { Derived = quantity is null ? null : derived };
            foreach (var targets in periods)
            {
                var (views, all) = await asked.TablesAsync(targets, benchmark, call.Get(_marks));
                var tables = Array.ConvertAll(all, table =>
                    table with
                    {
                        Cells = Array.FindAll(table.Cells, cell => cell.Model == benchmark || query.Wants(cell.Model)),
                    }
                );
                var briers = threshold is null ? [] : await derived.BriersAsync(threshold, targets, benchmark);
                var further = new DerivedViews(query.Definition, views, quantity, threshold, briers);
                listings.AddRange(call.WantsData ? [further.Long(tables, hasEvent)] : further.Readable(tables, call.Get(_bands)));
            }
        }

        return call.Show(call.WantsData ? [Listing.Stack(listings)] : listings);
    }
}
