using System.Diagnostics;
using Grid.Grains.Contracts;

namespace Grid.Grains.Telemetry;

/// <summary>The coordinator's span, and under it one span per model or combination, which fold a long trace into a readable one.</summary>
internal sealed class RunSpans(RunRecord run)
{
    private readonly Dictionary<string, Activity?> _subjects = [];

    public Activity? Run { get; } =
        GridMetrics.StartDetached("run", run.TraceParent)?.SetTag("grid.run", run.Name).SetTag("grid.study", run.Study);

    /// <summary>The trace context for a subject's tasks.</summary>
    public string? ParentFor(string subject)
    {
        if (Run is null)
        {
            return run.TraceParent;
        }

        if (!_subjects.TryGetValue(subject, out var span))
        {
            _subjects[subject] = span = GridMetrics.StartDetached(subject, Run.Id)?.SetTag("grid.subject", subject);
        }

        return span?.Id;
    }

    public void EndSubject(string subject)
    {
        _subjects.Remove(subject, out var span);
        span?.Stop();
    }

    public void End(RunRecord last)
    {
        _subjects.Keys.ToList().ForEach(EndSubject);
        Run?.SetTag("grid.state", last.State.ToString().ToLowerInvariant())
            .SetTag("grid.fits", last.Progress.Fits.Done)
            .SetTag("grid.fits.cached", last.Progress.Fits.Cached)
            .SetTag("grid.fits.failed", last.Progress.Failed)
            .SetTag("grid.retries", last.Retries)
            .SetStatus(last.State == RunState.Failed ? ActivityStatusCode.Error : ActivityStatusCode.Unset, last.Message)
            .Stop();
    }
}
