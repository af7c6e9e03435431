using System.CommandLine;
using Grid.Client.Output;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

internal sealed class RunsCommand() : GridCommand("runs", "List the runs in the store.", "runs")
{
    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        await using var session = await Sessions.OpenAsync(call);
        var runs = await session.ListAsync();
        return call.Show(
            (call.WantsData ? RunViews.Runs(runs) : RunViews.Brief(runs)) with
            {
                Notes = runs.Length == 0 ? ["There are no runs yet. Try `grid run demo`."] : [],
            }
        );
    }
}

internal sealed class StatusCommand : GridCommand
{
    private readonly Argument<string> _run;
    private readonly Option<bool> _watch;

    public StatusCommand()
        : base("status", "Show a run's progress, its failures and the work of each silo.", "status demo", "status demo --watch")
    {
        _run = Add(QueryCommand.RunArgument());
        _watch = Add(OptionKinds.Flag("--watch", "Follow the run to its end. The exit code then says whether it finished."));
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        await using var session = await Sessions.OpenAsync(call);
        var run = await session.StatusAsync(call.Get(_run));
        call.Caller?.Check(run);
        if (call.Get(_watch))
        {
            run = await new RunWatcher(call.Terminal, session.LatestAsync).WatchAsync(run, call.Cancellation);
        }

        call.Show(call.WantsData ? [RunViews.Runs([run])] : RunViews.Status(run));
        return call.Get(_watch) ? RunCommand.Outcome(call, run) : ExitCode.Done;
    }
}

internal sealed class CancelCommand : GridCommand
{
    private readonly Argument<string> _run;

    public CancelCommand()
        : base("cancel", "Stop a run. Its results stay, and running it again goes on from them.", "cancel demo") =>
        _run = Add(QueryCommand.RunArgument());

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        await using var session = await Sessions.OpenAsync(call);
        call.Caller?.Check(await session.StatusAsync(call.Get(_run)));
        var run = await session.StopAsync(call.Get(_run), RunState.Cancelled);
        var fits = run.Progress.Fits;
        call.Terminal.Note(Note.Routine($"Run '{run.Name}' is {Words.Of(run.State)}, with {fits.Done:N0} of {fits.Total:N0} fits stored."));
        return ExitCode.Done;
    }
}

internal sealed class RemoveCommand : GridCommand
{
    private readonly Argument<string> _run;

    public RemoveCommand()
        : base("remove", "Delete a run, and its results unless another run uses them.", "remove demo") =>
        _run = Add(QueryCommand.RunArgument());

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        await using var session = await Sessions.OpenAsync(call);
        call.Caller?.Check(await session.StatusAsync(call.Get(_run)));
        var removed = await session.RemoveAsync(call.Get(_run));
        call.Terminal.Note(Note.Routine($"Removed run '{call.Get(_run)}' and {Words.Count(removed, "result")} that no other run uses."));
        return ExitCode.Done;
    }
}
