using System.Diagnostics;
using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Numerics.Estimation;
using Grid.Numerics.Optimisation;
using Microsoft.Extensions.Logging;

namespace Grid.Grains.Telemetry;

/// <summary>
/// The span, metrics and logs of one fit. Whether the span is kept is decided at its end: searches, slow fits and those that
/// did not converge always are. The quick fits from an anchor would bury them, so they only count in the metrics.
/// </summary>
internal sealed class FitSpan(TaskOrder order, PlannedFit task, SiloIdentity silo, ILogger logger) : IDisposable
{
    /// <summary>A fit is slow after this long, and reports its progress this often.</summary>
    internal static readonly TimeSpan Slow = TimeSpan.FromSeconds(2);

    private Activity? _span;
    private long _reported;
    private bool _slow;

    private string Title => $"{task.Subject} {task.Fit.WindowEnd}";

    public void Begin()
    {
        _reported = Stopwatch.GetTimestamp();
        _span = GridMetrics
            .StartDetached("fit", order.TraceParent)
            ?.SetTag("grid.model", task.Subject)
            .SetTag("grid.filter", task.Fit.Spec.FilterName())
            .SetTag("grid.window_end", task.Fit.WindowEnd.ToString())
            .SetTag("grid.silo", silo.Name);
        _span?.DisplayName = $"fit {Title}";
    }

    /// <summary>A span leaves the silo only when it ends, so progress goes to the log as well, where it shows at once.</summary>
    public void Progress(int iteration, double logLikelihood)
    {
        if (Stopwatch.GetElapsedTime(_reported) >= Slow)
        {
            (_reported, _slow) = (Stopwatch.GetTimestamp(), true);
            _span?.AddEvent(new("progress", tags: new() { ["grid.iterations"] = iteration, ["grid.log_likelihood"] = logLikelihood }));
            logger.FitContinues(_span, Title, iteration, logLikelihood);
        }
    }

    public void End(ModelFit fit, double seconds)
    {
        var tags = new TagList { { "grid.model", task.Subject }, { "grid.status", fit.Status.Name() } };
        GridMetrics.Fits.Add(1, tags);
        GridMetrics.FitTime.Record(seconds, tags);
        _span
            ?.SetTag("grid.status", fit.Status.Name())
            .SetTag("grid.iterations", fit.Iterations)
            .SetTag("grid.log_likelihood", double.IsFinite(fit.LogLikelihood) ? fit.LogLikelihood : null)
            .SetStatus(fit.Status == FitStatus.Failed ? ActivityStatusCode.Error : ActivityStatusCode.Unset, fit.Reason);
        if (fit.Status != FitStatus.Converged)
        {
            logger.FitFellShort(_span, Title, fit.Status.Name(), fit.Reason);
        }
        else if (
            !(
                silo.TraceAllFits
                || _slow
                || Stopwatch.GetElapsedTime(_reported) >= Slow
                || (task.Searches && task.Fit.WindowEnd.Number == 12)
            )
        )
        {
            _span?.ActivityTraceFlags = ActivityTraceFlags.None;
        }
    }

    public void Dispose() => _span?.Stop();
}
