using System.CommandLine;
using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Commands;

internal sealed class SweepCommand : AccuracyCommand
{
    private readonly Option<string[]> _by;

    public SweepCommand()
        : base(
            "sweep",
            "Say which gains of a run's sweeps survive the search, and how the error depends on each key.",
            "sweep search",
            "sweep search --by decay,window --horizon 12"
        ) => _by = Add(OptionKinds.List("--by", "KEY,KEY", "Show the median ratio by the values of one or two varied keys."));

    protected override async Task<int> AnswerAsync(Invocation call, RunQuery query, Period? period, string benchmark)
    {
        var (views, tables) = await query.TablesAsync(period, benchmark);
        var sweeps = await query.SweepsAsync(views, tables, period);
        if (sweeps.Length == 0)
        {
            throw new RefusedException(
                query.Definition.Study.Sweeps.Length == 0
                    ? $"Run '{query.Run.Name}' has no sweep. A [[model]] becomes one with a key such as vary = {{ window = [60, 120] }}."
                    : "--models names no sweep, nor a variant of one."
            );
        }

        var keys = Keys(call.Get(_by) ?? [], [.. sweeps.SelectMany(sweep => sweep.Sweep.Keys).Distinct()]);
        sweeps = Array.FindAll(sweeps, sweep => !keys.Except(sweep.Sweep.Keys).Any());
        if (sweeps.Length == 0)
        {
            throw new RefusedException($"No one sweep varies both {string.Join(" and ", keys)}.");
        }

        foreach (var sweep in sweeps.Select(own => own.Sweep).Where(sweep => !sweep.Names().All(name => query.Wants(name))))
        {
            call.Terminal.Note($"--models only chooses among sweeps here. All variants of {sweep.Name} count, since all were tried.");
        }

        if (call.WantsData)
        {
            return call.Show(Listing.Stack(Array.ConvertAll(sweeps, sweep => keys is [] ? sweep.LongVerdict() : sweep.LongBy(keys))));
        }

        Listing[] shown = [.. sweeps.SelectMany(sweep => Readable(sweep, keys))];
        return call.Show([.. shown[..^1], shown[^1] with { Notes = [.. shown[^1].Notes, .. views.Warnings(tables)] }]);
    }

    private static IEnumerable<Listing> Readable(SweepViews sweep, string[] keys) =>
        keys switch
        {
            [] => [.. sweep.Keys.Select(sweep.By), sweep.Winners(), sweep.Verdict()],
            [var key] => [sweep.By(key)],
            _ => sweep.Effects.Select(effects => sweep.By(keys[0], keys[1], effects)),
        };

    private static string[] Keys(string[] typed, string[] varied)
    {
        string Known(string key) =>
            Words.Match(key, varied)
            ?? throw new RefusedException($"No sweep varies {Sheet.Quote(key)}. The varied keys are {string.Join(", ", varied)}.");
        return typed.Select(Known).Distinct().ToArray() is { Length: <= 2 } keys
            ? keys
            : throw new RefusedException("--by takes one or two keys. `grid table --format csv` has a column for each.");
    }
}
