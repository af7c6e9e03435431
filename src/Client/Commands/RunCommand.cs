using System.CommandLine;
using System.Diagnostics;
using Grid.Client.Commands.Calls;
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
    private readonly Option<string[]> _each;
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
            "run demo --name world --models RW --each us.csv uk.csv",
            "run djodikromo-2016 --models SFADNS-EKF --no-look-ahead"
        )
    {
        _name = Add(OptionKinds.Text("--name", "RUN", "The run's name. [default: the study's]"));
        _models = Add(OptionKinds.List("--models", "A,B", "Only these models and combinations, with the benchmark and their members."));
        _each = Add(
            new Option<string[]>("--each")
            {
                Description = "Make one run for each file of yields, named after the study and the file, and set them side by side.",
                HelpName = "FILE...",
                Arity = ArgumentArity.OneOrMore,
                AllowMultipleArgumentsPerToken = true,
            }
        );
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
        var orders = await loading;
        if (call.Get(_dryRun))
        {
            var previews = await Task.WhenAll(orders.Select(order => PreviewAsync(session, order, withName: orders.Length > 1)));
            return call.Show(call.WantsData ? [Listing.Stack(previews)] : previews);
        }

        var names = Words.Some(orders.Select(order => order.Name), 3);
        using var span = GridMetrics.Spans.StartActivity($"grid run {names}", ActivityKind.Client);
        var runs = new List<RunRecord>();
        foreach (var (name, definition) in orders)
        {
            var attempt = Guid.NewGuid().ToString("N");
            runs.Add(await session.RunAsync(name, grain => grain.SubmitAsync(definition, attempt, span?.Id, call.Get(_replace))));
            call.Caller?.Submitted(runs[^1], call);
            call.Terminal.Note(Note.Routine(Introduction(name, definition)));
            if (RunViews.SetAside(runs[^1]) is { } earlier)
            {
                call.Terminal.Note(earlier);
            }
        }

        if (call.Get(_detach))
        {
            runs.ForEach(run => call.Terminal.Note(Note.Routine($"The cluster has the run. This follows it:\n  {StatusLine(call, run)}")));
            return ExitCode.Done;
        }

        var ended = await FollowAsync(call, session, runs);
        if (ended.Select(run => Outcome(call, run)).ToArray().Contains(ExitCode.Failed))
        {
            return ExitCode.Failed;
        }

        var queries = ended.Zip(orders, (run, order) => new RunQuery(session, run, order.Definition, [], []));
        return await RunEnding.ShowAsync(call, [.. queries]);
    }

    /// <summary>Says why a run ended without finishing, and gives the exit code.</summary>
    public static int Outcome(Invocation call, RunRecord run)
    {
        if (run.State != RunState.Finished)
        {
            call.Terminal.Fault(
                $"run '{run.Name}' {(run.State == RunState.Failed ? $"failed. {run.Message}" : $"was {Words.Of(run.State)}.")} "
                    + "Its stored results are kept, and the same command goes on from them."
            );
        }

        return run.State == RunState.Finished ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>All files are read before any run starts.</summary>
    private async Task<Order[]> LoadAsync(Invocation call)
    {
        var request = _study.Request(call).OfSome(call.Get(_models)) with
        {
            FirstOrigin = call.Get(_firstOrigin),
            Replications = call.Get(_bootstrap),
            Unfinished = UnfinishedMonth.Drop,
        };
        if (call.Get(_each) is not [_, ..] files)
        {
            var definition = await LoadAsync(call, request, call.Terminal.Note);
            return [new(call.Get(_name) ?? (call.Caller is null ? definition.Study.Name : Caller.NameOf(definition)), definition)];
        }

        if (request.Yields.Length > 0)
        {
            throw new RefusedException(
                request.Draft is null
                    ? "Give either --each, for a run on each file, or --yields, for one run on all of them."
                    : "--each needs a study for all its files, and not a file of yields. `grid init` writes one."
            );
        }

        var orders = new List<Order>();
        foreach (var (name, file) in MarketRuns.Names(call.Get(_name) ?? request.LoadFile().Study.Name, files).Zip(files))
        {
            Note OfFile(Note note) => note.Text.Contains(file, StringComparison.Ordinal) ? note : note.After(file);
            try
            {
                orders.Add(new(name, await LoadAsync(call, request with { Yields = [file] }, note => call.Terminal.Note(OfFile(note)))));
            }
            catch (RefusedException refusal)
            {
                throw new RefusedException(OfFile(refusal.Message).Text);
            }
        }

        return [.. orders];
    }

    private static async Task<RunDefinition> LoadAsync(Invocation call, StudyRequest request, Action<Note> note)
    {
        var (file, loaded) = await new StudyLoader(call.DataFolder, note).LoadAsync(request, withBenchmark: true, call.Cancellation);
        var definition = StudyCheck.ForRun(file, request, loaded, note);
        var horizons = definition.Study.Horizons;
        definition = await FunctionModels.AttachAsync(definition, call.Caller, definition.Yields.Last - horizons.Min(), horizons, note);
        SuppliedModels.CheckCover(definition, note);
        definition = EffectiveStudy.Record(file, request, definition, note);
        if (call.Cluster is not null)
        {
            StudyCheck.ForCluster(definition);
        }

        return definition;
    }

    private static async Task<Listing> PreviewAsync(GridSession session, Order order, bool withName)
    {
        var caveats = new Caveats(order.Definition);
        var tasks = RunViews.Tasks(await session.RunAsync(order.Name, grain => grain.PreviewAsync(order.Definition)), caveats.OfAll);
        return tasks with
        {
            Columns = withName ? [.. tasks.Columns, "run"] : tasks.Columns,
            Rows = tasks.Rows.Select(row => withName ? [.. row, order.Name] : row),
            Title = Introduction(order.Name, order.Definition),
            Notes = [Note.Routine("This was a dry run."), .. caveats.Sentences()],
        };
    }

    /// <summary>The runs go on side by side, and are watched in turn.</summary>
    private static async Task<RunRecord[]> FollowAsync(Invocation call, GridSession session, List<RunRecord> runs)
    {
        try
        {
            // The list keeps up with a run that is renamed, so that an interrupt stops no other.
            foreach (var place in Enumerable.Range(0, runs.Count))
            {
                var watcher = new RunWatcher(call.Terminal, async run => runs[place] = await session.LatestAsync(run));
                await watcher.WatchAsync(runs[place], call.Cancellation);
            }

            return [.. runs];
        }
        catch (OperationCanceledException) when (call.Cancellation.IsCancellationRequested)
        {
            // A program that is interrupted never gets hold of its run, so it could not stop that on a cluster later.
            var stopped = session.IsLocal || call.Caller is not null ? await Task.WhenAll(runs.Select(session.InterruptAsync)) : null;
            call.Terminal.Note(
                stopped?.Select(run => run.Progress.Fits) is not { } fits
                    ? "The run goes on in the cluster; `grid cancel` stops it."
                    : $"{fits.Sum(own => own.Done):N0} of {fits.Sum(own => own.Total):N0} fits are stored. "
                        + "The same command finishes the run."
            );
            throw;
        }
    }

    private static string StatusLine(Invocation call, RunRecord run)
    {
        string[] certificate = call.Certificate is { } file ? ["--certificate", file] : [];
        string[] insecure = call.Insecure ? ["--insecure"] : [];
        return Words.Command(["status", run.Name, "--watch", "--cluster", call.Cluster!, .. certificate, .. insecure]);
    }

    private static string Introduction(string name, RunDefinition definition)
    {
        var (study, yields) = (definition.Study, definition.Yields);
        return $"Run {name}: {Words.Entrants(study)} on {(definition.Simulated ? "simulated " : "")}yields "
            + $"from {yields.First} to {Caveats.LastQuote(definition)} at {yields.Maturities.Length} maturities, "
            + $"first origin {study.FirstOrigin}.";
    }

    private sealed record Order(string Name, RunDefinition Definition);
}
