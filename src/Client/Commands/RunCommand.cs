using System.CommandLine;
using System.Diagnostics;
using Grid.Client.Output;
using Grid.Client.Queries;
using Grid.Client.Reading.Yields;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Grains.Telemetry;
using Grid.Numerics.Panels;

namespace Grid.Client.Commands;

internal sealed class RunCommand : GridCommand
{
    private readonly Option<string?> _name;
    private readonly Option<string[]> _models;
    private readonly Option<Month?> _firstOrigin;
    private readonly Option<int?> _bootstrap;
    private readonly Option<int?> _threads;
    private readonly Option<bool> _dryRun;
    private readonly Option<bool> _detach;
    private readonly Option<bool> _replace;
    private readonly StudyOptions _study;

    public RunCommand()
        : base(
            "run",
            "Run a study, or finish one that was stopped, and sum up its results.",
            "run demo",
            "run djodikromo-2016 --models SFADNS-EKF --no-look-ahead"
        )
    {
        _name = Add(OptionKinds.Text("--name", "RUN", "The run's name. [default: the study's]"));
        _models = Add(OptionKinds.List("--models", "A,B", "Only these models and combinations, with the benchmark and their members."));
        _firstOrigin = Add(OptionKinds.Month("--first-origin", "The end of the first window."));
        _bootstrap = Add(
            OptionKinds.Integer(
                "--bootstrap",
                0,
                Limits.Replications,
                "Also repeat the study on N panels simulated from its benchmark, for p-values."
            )
        );
        _threads = Add(
            OptionKinds.Integer(
                "--threads",
                1,
                Limits.Threads,
                "Compute threads of a local run. [GRID_THREADS; default: one per processor]"
            )
        );
        _dryRun = Add(OptionKinds.Flag("--dry-run", "Say what is cached and what would run, and change nothing."));
        _detach = Add(OptionKinds.Flag("--detach", "Submit the run to a cluster and return at once."));
        _replace = Add(
            OptionKinds.Flag("--replace", "End a different run that a cluster has going under this name. Otherwise that is renamed.")
        );
        _study = new(this);
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        if (call.Get(_detach) && call.Cluster is null)
        {
            throw new RefusedException("--detach needs --cluster: a local run ends with its command.");
        }

        var threads = call.Setting(_threads, 1, Limits.Threads) ?? Environment.ProcessorCount;
        var loading = Task.Run(() => LoadAsync(call));
        await using var session = await Sessions.OpenGridAsync(call, writes: !call.Get(_dryRun), threads, loading);
        var definition = await loading;
        var name = call.Get(_name) ?? definition.Study.Name;
        if (call.Get(_dryRun))
        {
            var preview = await session.RunAsync(name, grain => grain.PreviewAsync(definition));
            var note = new Caveats(definition).OfAll;
            return call.Show(
                RunViews.Tasks(preview, note) with
                {
                    Title = Introduction(name, definition),
                    Notes = ["This was a dry run.", .. new Caveats(definition).Sentences()],
                }
            );
        }

        using var span = GridMetrics.Spans.StartActivity($"grid run {name}", ActivityKind.Client);
        var attempt = Guid.NewGuid().ToString("N");
        var run = await session.RunAsync(name, grain => grain.SubmitAsync(definition, attempt, span?.Id, call.Get(_replace)));
        call.Terminal.Note(Introduction(name, definition));
        if (RunViews.SetAside(run) is { } earlier)
        {
            call.Terminal.Note(earlier);
        }

        if (call.Get(_detach))
        {
            call.Terminal.Note("The cluster has the run. `grid status` with --watch follows it.");
            return ExitCode.Done;
        }

        return await FinishAsync(call, session, await FollowAsync(call, session, run), definition);
    }

    /// <summary>Says why a run ended without finishing, and gives the exit code.</summary>
    public static int Outcome(Invocation call, RunRecord run)
    {
        if (run.State != RunState.Finished)
        {
            call.Terminal.Note(
                $"grid: run '{run.Name}' {(run.State == RunState.Failed ? $"failed. {run.Message}" : $"was {Words.Of(run.State)}.")} "
                    + "Its stored results are kept, and the same command goes on from them."
            );
        }

        return run.State == RunState.Finished ? ExitCode.Done : ExitCode.Failed;
    }

    private async Task<RunDefinition> LoadAsync(Invocation call)
    {
        var request = _study.Request(call) with
        {
            Models = call.Get(_models) ?? [],
            FirstOrigin = call.Get(_firstOrigin),
            Replications = call.Get(_bootstrap),
            Unfinished = UnfinishedMonth.Drop,
        };
        var (file, loaded) = await call.Loader.LoadAsync(request, withBenchmark: true, call.Cancellation);
        return EffectiveStudy.Record(file, request, StudyCheck.ForRun(file, request, loaded, call.Terminal.Note), call.Terminal.Note);
    }

    private static async Task<RunRecord> FollowAsync(Invocation call, GridSession session, RunRecord run)
    {
        try
        {
            return await new RunWatcher(call.Terminal, session.LatestAsync).WatchAsync(run, call.Cancellation);
        }
        catch (OperationCanceledException) when (call.Cancellation.IsCancellationRequested)
        {
            var stopped = session.IsLocal ? await session.StopAsync(run.Name, RunState.Interrupted) : null;
            call.Terminal.Note(
                stopped is null
                    ? "The run goes on in the cluster; `grid cancel` stops it."
                    : $"{stopped.Progress.Fits.Done:N0} of {stopped.Progress.Fits.Total:N0} fits are stored. "
                        + "The same command finishes the run."
            );
            throw;
        }
    }

    private static async Task<int> FinishAsync(Invocation call, GridSession session, RunRecord run, RunDefinition definition)
    {
        if (Outcome(call, run) != ExitCode.Done)
        {
            return ExitCode.Failed;
        }

        var fits = run.Progress.Fits;
        call.Terminal.Note(
            $"Finished in {RunViews.Duration(run.Updated - run.Started)}: {Words.Count(fits.Done - fits.Cached, "fit")} computed, "
                + $"{fits.Cached:N0} cached. {RunViews.Outcomes(run)}"
        );
        var query = new RunQuery(session, run, definition, [], []);
        var (views, tables) = await query.TablesAsync(null);
        await query.KeepAnswersAsync();
        var headline = AccuracyViews.Headline(definition.Actual().Maturities);
        call.Show(
            call.Format switch
            {
                OutputFormat.Text => [RunSummary.Of(run.Name, views, tables, call.Terminal.Width)],
                OutputFormat.Csv or OutputFormat.Json => [views.Long(tables)],
                _ => views.Each(tables, table => views.Wide(table, headline)),
            }
        );
        return tables.All(table => table.Cells.Any(cell => double.IsFinite(cell.Ratio))) ? ExitCode.Done : NoTable(call);
    }

    private static int NoTable(Invocation call)
    {
        call.Terminal.Note("grid: the benchmark has no forecasts to compare with. `grid fits` gives the reasons.");
        return ExitCode.Failed;
    }

    private static string Introduction(string name, RunDefinition definition)
    {
        var (study, yields) = (definition.Study, definition.Yields);
        return $"Run {name}: {Words.Entrants(study)} on {(definition.Simulated ? "simulated " : "")}yields "
            + $"from {yields.First} to {Caveats.LastQuote(definition)} at {yields.Maturities.Length} maturities, "
            + $"first origin {study.FirstOrigin}.";
    }
}
