using System.Globalization;
using Grid.Grains.Contracts;

namespace Grid.Client.Output;

/// <summary>Runs and their progress.</summary>
internal static class RunViews
{
    public static Listing Runs(IEnumerable<RunRecord> runs) =>
        new(
            [
                "run",
                "study",
                "state",
                "fits",
                "fits_done",
                "fits_cached",
                "unconverged",
                "failed",
                "replications",
                "retries",
                "started",
                "seconds",
                "message",
                "note",
            ],
            runs.Select(run =>
                new object?[]
                {
                    run.Name,
                    run.Study,
                    Words.Of(run.State),
                    run.Progress.Fits.Total,
                    run.Progress.Fits.Done,
                    run.Progress.Fits.Cached,
                    run.Progress.Unconverged,
                    run.Progress.Failed,
                    run.Progress.Replications.Done,
                    run.Retries,
                    Moment(run.Started),
                    new Rounded((run.Updated - run.Started).TotalSeconds, 1),
                    run.Message,
                    Note(run),
                }
            )
        );

    public static Listing Brief(IEnumerable<RunRecord> runs) =>
        new(
            ["run", "study", "state", "fits", "started", "note"],
            runs.Select(run =>
                new object?[]
                {
                    run.Name,
                    run.Study,
                    Words.Of(run.State),
                    $"{run.Progress.Fits.Done}/{run.Progress.Fits.Total}",
                    Moment(run.Started),
                    Note(run),
                }
            )
        );

    /// <summary>What is cached and what is left, by kind of task.</summary>
    public static Listing Tasks(RunProgress progress, string note) =>
        new(
            ["tasks", "total", "cached", "computed", "to_run", "note"],
            Kinds(progress)
                .Where(kind => kind.Count.Total > 0)
                .Select(kind =>
                    new object?[]
                    {
                        kind.Name,
                        kind.Count.Total,
                        kind.Count.Cached,
                        kind.Count.Done - kind.Count.Cached,
                        kind.Count.Total - kind.Count.Done,
                        note,
                    }
                )
        );

    public static IEnumerable<Listing> Status(RunRecord run)
    {
        yield return Tasks(run.Progress, "") with
        {
            Title =
                $"Run {run.Name} (study {run.Study}) is {Words.Of(run.State)}. Started {Moment(run.Started)}; "
                    + $"last progress after {Duration(run.Updated - run.Started)}.",
            Notes =
            [
                .. new[]
                {
                    Outcomes(run),
                    run.Retries > 0 ? $"{Words.Count(run.Retries, "task")} sent again after a fault." : null,
                    run.Message,
                    Renamed(run),
                    SetAside(run),
                    Note(run),
                }.OfType<string>(),
            ],
        };
        if (run.Silos.Length > 0)
        {
            yield return new(
                ["silo", "tasks", "seconds"],
                run.Silos.Select(work => new object?[] { work.Silo, work.Tasks, new Rounded(work.Seconds, 1) })
            );
        }
    }

    public static string? Renamed(RunRecord run) =>
        run.FormerName is null ? null : $"Another run was submitted as '{run.FormerName}', so this one went on as '{run.Name}'.";

    public static string? SetAside(RunRecord run) =>
        run.SetAside is null
            ? null
            : $"A different run was going under the name '{run.Name}', and went on as '{run.SetAside}'. --replace would have ended it.";

    public static string Outcomes(RunRecord run) =>
        $"Of {Words.Count(run.Progress.Fits.Done, "fit")}, "
        + $"{run.Progress.Fits.Done - run.Progress.Unconverged - run.Progress.Failed:N0} converged, "
        + $"{run.Progress.Unconverged:N0} stopped short and {run.Progress.Failed:N0} failed.";

    public static string Duration(TimeSpan time) =>
        time switch
        {
            { TotalSeconds: < 100 } => $"{time.TotalSeconds:F0} s",
            { TotalMinutes: < 100 } => $"{time.TotalMinutes:F0} min",
            _ => $"{time.TotalHours:F1} h",
        };

    private static string Note(RunRecord run) => Caveats.Join(run.Simulated, averages: false, run.LookAhead);

    public static string Moment(DateTime time) => time.ToString("yyyy-MM-dd HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    private static (string Name, TaskCount Count)[] Kinds(RunProgress progress) =>
        [
            ("fits", progress.Fits),
            ("supporting fits", progress.SupportingFits),
            ("forecasts", progress.Forecasts),
            ("combinations", progress.Combinations),
            ("replications", progress.Replications),
        ];
}
