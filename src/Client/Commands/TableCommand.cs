using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Panels;

namespace Grid.Client.Commands;

internal sealed class TableCommand : QueryCommand
{
    private readonly Option<Period?> _period;
    private readonly Option<bool> _subsamples;
    private readonly Option<string?> _benchmark;

    public TableCommand() : base("table", "Show a run's RMSPEs and their ratios to the benchmark.", byHorizon: true, "table demo --horizon 1", "table demo --period 2010-01:2014-12 --benchmark RW --format latex")
    {
        _period = Add(OptionKinds.Period("--period", "Count only the forecasts for these months."));
        _subsamples = Add(OptionKinds.Flag("--subsamples", "Show a table for each of the study's subsamples."));
        _benchmark = Add(OptionKinds.Text("--benchmark", "MODEL", "Take ratios to this model. [default: the study's]"));
    }

    public static async Task<(AccuracyViews Views, AccuracyTable[] Tables)> FetchAsync(GridSession session, RunRecord run, RunDefinition definition, TableQuery query) =>
        (new(definition, query.Benchmark ?? definition.Study.Benchmark), (await session.TablesAsync(run, grain => grain.AccuracyAsync(query))).Tables);

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query)
    {
        var study = query.Definition.Study;
        var benchmark = call.Get(_benchmark) is { } name ? StudyLoader.Resolve(study, name) : study.Benchmark;
        Period?[] periods = call.Get(_subsamples) ? [.. study.Subsamples] : [call.Get(_period)];
        if (periods.Length == 0 || (call.Get(_subsamples) && call.Get(_period) is not null))
        {
            throw new RefusedException(periods.Length == 0 ? $"Study '{study.Name}' has no subsamples. Name a period with --period." : "Give either --period or --subsamples.");
        }

        var (views, all) = (default(AccuracyViews), new List<AccuracyTable>());
        foreach (var period in periods)
        {
            (views, var tables) = await FetchAsync(query.Session, query.Run, query.Definition, new(query.Horizons, period, benchmark));
            all.AddRange(tables.Select(table => table with { Cells = Array.FindAll(table.Cells, cell => cell.Model == benchmark || query.Wants(cell.Model)) }));
        }

        return all.Exists(table => table.Cells.Any(cell => cell.Count > 0)) || periods[0] is null
            ? call.Show(call.WantsData ? [views!.Long(all)] : views!.AllWide([.. all]))
            : throw new RefusedException($"Run '{query.Run.Name}' has no forecast for {periods[0]}. Its targets lie from {study.FirstOrigin + study.Horizons.Min()} to {query.Definition.Yields.Last}.");
    }
}
