using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Joint;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Client.Commands;

internal sealed class TableCommand : AccuracyCommand
{
    private readonly Argument<string[]> _others;
    private readonly Option<bool> _subsamples;
    private readonly Option<bool> _bands;
    private readonly Option<AccuracyTest?> _marks;
    private readonly QuantityOptions _quantities;

    public TableCommand()
        : base(
            "table",
            "Show a run's RMSPEs and their ratios to the benchmark, or several runs' side by side.",
            "table demo --horizon 1",
            "table world-us world-uk",
            "table demo --of \"10Y - 2Y\" --below 0",
            "table demo --period 2010-01:2014-12 --benchmark RW --format latex"
        )
    {
        _others = Add(new Argument<string[]>("others") { Description = "More runs to set beside it.", Arity = ArgumentArity.ZeroOrMore });
        _others.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => Cli.IsStray(token.Value)))
            {
                result.AddError("That is not the name of a run.");
            }
        });
        _quantities = new(this);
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

        var quantities = _quantities.Quantities(call, query.Definition);
        if (quantities.Length > 0 && call.Get(_marks) == AccuracyTest.Bootstrap)
        {
            throw new RefusedException("The bootstrap keeps only the yields' ratios, so it cannot mark those of --of.");
        }

        var hasEvent = _quantities.Threshold(call) is not null || quantities.Any(quantity => quantity.Threshold is not null);
        if (call.Get(_others).Except([query.Run.Name]).ToArray() is [_, ..] others)
        {
            return await SideBySideAsync(call, query, others, period, hasEvent);
        }

        var listings = new List<Listing>();
        foreach (var quantity in quantities.DefaultIfEmpty())
        {
            foreach (var targets in periods)
            {
                var (views, tables) = await TablesAsync(call, query, quantity, targets, benchmark);
                listings.AddRange(call.WantsData ? [views.Long(tables, hasEvent)] : views.Readable(tables, call.Get(_bands)));
            }
        }

        return call.Show(study, call.WantsData ? [Listing.Stack(listings)] : listings);
    }

    private async Task<int> SideBySideAsync(Invocation call, RunQuery first, string[] others, Period? period, bool hasEvent)
    {
        if (call.Get(_subsamples))
        {
            throw new RefusedException("--subsamples takes one run. For several, name a period with --period.");
        }

        RunQuery[] runs = [first, .. await Task.WhenAll(others.Select(name => OpenAsync(call, first.Session, name)))];
        var benchmarks = runs.Select(run => BenchmarkOf(call, run)).Distinct().ToArray();
        if (benchmarks is not [var benchmark])
        {
            throw new RefusedException(
                $"These runs' ratios are to different benchmarks, {string.Join(" and ", benchmarks)}. Name one for all with --benchmark."
            );
        }

        var (parts, quantities) = (new List<SideBySide>(), runs.Select(run => _quantities.Quantities(call, run.Definition)).ToArray());
        for (var asked = 0; asked < Math.Max(1, quantities[0].Length); asked++)
        {
            var tables = new List<RunTable>();
            foreach (var (run, own) in runs.Zip(quantities))
            {
                var (views, cells) = await TablesAsync(call, run, own.ElementAtOrDefault(asked), period, benchmark);
                tables.Add(new(run.Run.Name, run.Definition, views.Long(cells, hasEvent)));
            }

            parts.Add(new([.. tables], benchmark, quantities[0] is [] ? await RunContests.OfAsync(runs, period) : []));
        }

        return call.Show(
            call.WantsData
                ? [Listing.Stack(parts.ConvertAll(part => part.Long()))]
                : parts.SelectMany(part => part.Readable(call.Get(_bands)))
        );
    }

    private async Task<(DerivedViews Views, AccuracyTable[] Tables)> TablesAsync(
        Invocation call,
        RunQuery query,
        Quantity? quantity,
        Period? targets,
        string benchmark
    )
    {
        var (derived, threshold) = (Derive(query, quantity), quantity is null ? _quantities.Threshold(call) : quantity.Threshold);
        var asked = query with { Derived = quantity is null ? null : derived };
        var (views, all) = await asked.TablesAsync(targets, benchmark, call.Get(_marks));
        var tables = Array.ConvertAll(all, table =>
            table with
            {
                Cells = Array.FindAll(table.Cells, cell => cell.Model == benchmark || query.Wants(cell.Model)),
            }
        );
        var briers = threshold is null ? [] : await derived.BriersAsync(threshold, targets, benchmark);
        return (new(query.Definition, views, quantity, threshold, briers), tables);
    }
}
