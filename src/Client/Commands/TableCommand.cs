using System.CommandLine;
using Grid.Client.Output;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;

namespace Grid.Client.Commands;

/// <summary>A query about the accuracy of a run's forecasts, against a benchmark and over a period or each subsample.</summary>
internal abstract class AccuracyCommand : QueryCommand
{
    private readonly Option<Period?> _period;
    private readonly Option<string?> _benchmark;

    protected AccuracyCommand(string name, string purpose, params string[] examples) : base(name, purpose, byHorizon: true, examples)
    {
        _period = Add(OptionKinds.Period("--period", "Count only the forecasts for these months."));
        _benchmark = Add(OptionKinds.Text("--benchmark", "MODEL", "Compare with this model. [default: the study's]"));
    }

    protected sealed override Task<int> AnswerAsync(Invocation call, RunQuery query)
    {
        var (study, period) = (query.Definition.Study, call.Get(_period));
        var targets = new Period(study.FirstTarget ?? study.FirstOrigin + study.Horizons.Min(), query.Definition.Yields.Last);
        return period is { } asked && (asked.To < targets.From || asked.From > targets.To)
            ? throw new RefusedException($"Run '{query.Run.Name}' has no forecast for {asked}. Its targets lie from {targets.From} to {targets.To}.")
            : AnswerAsync(call, query, period, query.Benchmark(call.Get(_benchmark)));
    }

    protected abstract Task<int> AnswerAsync(Invocation call, RunQuery query, Period? period, string benchmark);
}

internal sealed class TableCommand : AccuracyCommand
{
    private readonly Option<bool> _subsamples;
    private readonly Option<bool> _bands;
    private readonly Option<AccuracyTest?> _marks;

    public TableCommand() : base(
        "table", "Show a run's RMSPEs and their ratios to the benchmark.", "table demo --horizon 1", "table demo --period 2010-01:2014-12 --benchmark RW --format latex")
    {
        _subsamples = Add(OptionKinds.Flag("--subsamples", "Show a table for each of the study's subsamples."));
        _bands = Add(OptionKinds.Flag("--bands", "Show the coverage and CRPS of the forecast bands. CSV and JSON always have them."));
        _marks = Add(OptionKinds.Choice<AccuracyTest>("--marks", "The test behind the marks. [default: the bootstrap if it was run, else the study's]"));
    }

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query, Period? period, string benchmark)
    {
        var study = query.Definition.Study;
        Period?[] periods = call.Get(_subsamples) ? [.. study.Subsamples] : [period];
        if (periods.Length == 0 || (call.Get(_subsamples) && period is not null))
        {
            throw new RefusedException(periods.Length == 0 ? $"Study '{study.Name}' has no subsamples. Name a period with --period." : "Give either --period or --subsamples.");
        }

        var listings = new List<Listing>();
        foreach (var targets in periods)
        {
            var (views, all) = await query.TablesAsync(targets, benchmark, call.Get(_marks));
            var tables = Array.ConvertAll(all, table => table with { Cells = Array.FindAll(table.Cells, cell => cell.Model == benchmark || query.Wants(cell.Model)) });
            listings.AddRange(call.WantsData ? [views.Long(tables)] : views.Each(tables, table => call.Get(_bands) ? views.Bands(table) : views.Wide(table)));
        }

        return call.Show(call.WantsData ? [Listing.Stack(listings)] : listings);
    }
}
