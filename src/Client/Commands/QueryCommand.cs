using System.CommandLine;
using Grid.Client.Queries;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Joint;

namespace Grid.Client.Commands;

/// <summary>A command that shows some results of a stored run.</summary>
internal abstract class QueryCommand : GridCommand
{
    private readonly Argument<string> _run;
    private readonly Option<string[]> _models;
    private readonly Option<double[]>? _horizons;

    protected QueryCommand(string name, string purpose, bool byHorizon, params string[] examples)
        : base(name, purpose, examples)
    {
        _run = Add(RunArgument());
        _models = Add(OptionKinds.List("--models", "A,B", "Show only these models and combinations."));
        _horizons = byHorizon
            ? Add(OptionKinds.Numbers("--horizon", "H", 1, Limits.LongestHorizon, "Show only this horizon, in months."))
            : null;
    }

    public static Argument<string> RunArgument() => new("run") { Description = "The run's name, as `grid runs` lists it." };

    protected sealed override async Task<int> ExecuteAsync(Invocation call)
    {
        await using var session = await Sessions.OpenAsync(call);
        var query = await OpenAsync(call, session, call.Get(_run));
        call.Caller?.Check(query.Run);
        return await AnswerAsync(call, query);
    }

    /// <summary>A run, with the models and horizons that are asked for.</summary>
    protected async Task<RunQuery> OpenAsync(Invocation call, Session session, string name)
    {
        var query = await session.QueryAsync(name);
        var (run, definition) = (query.Run, query.Definition);
        var horizons = (_horizons is null ? null : call.Get(_horizons)) ?? [];
        if (horizons.Except(definition.Study.Horizons.Select(horizon => (double)horizon)).ToArray() is [var absent, ..])
        {
            throw new RefusedException($"Run '{run.Name}' has no horizon {absent}. It has {string.Join(", ", definition.Study.Horizons)}.");
        }

        var models = ModelNames.Each(definition.Study, call.Get(_models) ?? []);
        return query with { Models = models, Horizons = [.. horizons.Distinct().Select(horizon => (int)horizon)] };
    }

    /// <summary>Refused if the run lacks a horizon that a mean needs.</summary>
    protected static DerivedResults Derive(RunQuery query, Quantity? quantity) =>
        new DerivedResults(query, quantity) is var derived && derived.Lack is { } lack ? throw new RefusedException(lack) : derived;

    protected abstract Task<int> AnswerAsync(Invocation call, RunQuery query);
}
