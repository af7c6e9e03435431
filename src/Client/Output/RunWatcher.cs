using System.Diagnostics;
using Grid.Grains.Contracts;
using Spectre.Console;

namespace Grid.Client.Output;

/// <summary>Follows a run to its end: with a bar on a terminal, and in plain lines when standard error is redirected.</summary>
/// <param name="latest">Gives a run's record anew.</param>
internal sealed class RunWatcher(Terminal terminal, Func<RunRecord, Task<RunRecord>> latest)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Queue<(TimeSpan Time, double Share)> _history = new();

    public Task<RunRecord> WatchAsync(RunRecord run, CancellationToken cancellation) =>
        terminal.Interactive && run.State == RunState.Running ? WithBarAsync(run, cancellation) : WithLinesAsync(run, cancellation);

    private Task<RunRecord> WithBarAsync(RunRecord first, CancellationToken cancellation) =>
        AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(terminal.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 30 }, new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left })
            .StartAsync(context =>
            {
                var bar = context.AddTask(Markup.Escape(Describe(first)), maxValue: 1);
                return FollowAsync(
                    first,
                    run => (bar.Value, bar.Description) = (run.Progress.Share, Markup.Escape(Describe(run))),
                    cancellation
                );
            });

    private Task<RunRecord> WithLinesAsync(RunRecord first, CancellationToken cancellation)
    {
        var due = TimeSpan.FromSeconds(1);
        return FollowAsync(
            first,
            run =>
            {
                var description = Describe(run);
                if (_clock.Elapsed >= due)
                {
                    terminal.Progress(run.Progress.Share, description);
                    due = _clock.Elapsed + TimeSpan.FromSeconds(Math.Clamp(_clock.Elapsed.TotalSeconds / 5, 2, 60));
                }
            },
            cancellation
        );
    }

    private async Task<RunRecord> FollowAsync(RunRecord run, Action<RunRecord> show, CancellationToken cancellation)
    {
        while (run.State == RunState.Running)
        {
            show(run);
            await Task.Delay(Interval, cancellation);
            var name = run.Name;
            run = await latest(run).WaitAsync(cancellation);
            if (run.Name != name)
            {
                terminal.Note(RunViews.Renamed(run)!);
            }
        }

        return run;
    }

    private string Describe(RunRecord run)
    {
        var (progress, now) = (run.Progress, _clock.Elapsed);

        // The pace of the later half of the time watched, since the start is slow and a cluster may grow or shrink.
        _history.Enqueue((now, progress.Share));
        while (_history.Peek().Time < now / 2)
        {
            _history.Dequeue();
        }

        var (since, before) = _history.Peek();
        var left =
            progress.Share > before
                ? RunViews.Duration((now - since) * Math.Min(1e5, (1 - progress.Share) / (progress.Share - before))) + " left"
                : "time left not known yet";
        var replications =
            progress.Replications.Total > 0 ? $", {progress.Replications.Done:N0}/{progress.Replications.Total:N0} replications" : "";
        var waiting = progress.Share == before && run.Message is { } fault ? $" ({TextTable.Printable(fault)})" : "";
        return $"{progress.Fits.Done:N0}/{progress.Fits.Total:N0} fits{replications}, {left}{waiting}";
    }
}
