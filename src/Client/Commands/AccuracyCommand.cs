using System.CommandLine;
using Grid.Client.Queries;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Commands;

/// <summary>A query about the accuracy of a run's forecasts, against a benchmark and over a period or each subsample.</summary>
internal abstract class AccuracyCommand : QueryCommand
{
    private readonly Option<Period?> _period;
    private readonly Option<string?> _benchmark;

    protected AccuracyCommand(string name, string purpose, params string[] examples)
        : base(name, purpose, byHorizon: true, examples)
    {
        _period = Add(OptionKinds.Period("--period", "Count only the forecasts for these months."));
        _benchmark = Add(OptionKinds.Text("--benchmark", "MODEL", "Compare with this model. [default: the study's]"));
    }

    protected sealed override Task<int> AnswerAsync(Invocation call, RunQuery query) =>
        AnswerAsync(call, query, call.Get(_period), BenchmarkOf(call, query));

    /// <summary>Refused if the run has no forecast in the period.</summary>
    protected string BenchmarkOf(Invocation call, RunQuery query)
    {
        var (study, period) = (query.Definition.Study, call.Get(_period));
        var targets = new Period(study.FirstTarget ?? study.FirstOrigin + study.Horizons.Min(), query.Definition.Yields.Last);
        return period is { } asked && (asked.To < targets.From || asked.From > targets.To)
            ? throw new RefusedException(
                $"Run '{query.Run.Name}' has no forecast for {asked}. Its targets lie from {targets.From} to {targets.To}."
            )
            : query.Benchmark(call.Get(_benchmark));
    }

    protected abstract Task<int> AnswerAsync(Invocation call, RunQuery query, Period? period, string benchmark);
}
