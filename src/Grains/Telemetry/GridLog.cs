using System.Diagnostics;
using Grid.Grains.Contracts;
using Microsoft.Extensions.Logging;

namespace Grid.Grains.Telemetry;

/// <summary>Log messages, each written within its span so that a dashboard shows the two together.</summary>
internal static partial class GridLog
{
    public static void RunStarted(this ILogger logger, Activity? span, string run, string silo) =>
        Within(span, () => Started(logger, run, silo));

    public static void RunEnded(this ILogger logger, Activity? span, string run, RunState state) =>
        Within(span, () => Ended(logger, run, state));

    public static void TaskRetried(this ILogger logger, Activity? span, string subject, string cause) =>
        Within(span, () => Retried(logger, subject, cause));

    public static void FitContinues(this ILogger logger, Activity? span, string fit, int iteration, double logLikelihood) =>
        Within(span, () => Continues(logger, fit, iteration, logLikelihood));

    public static void FitFellShort(this ILogger logger, Activity? span, string fit, string status, string? reason) =>
        Within(span, () => FellShort(logger, fit, status, reason));

    private static void Within(Activity? span, Action write)
    {
        var current = Activity.Current;
        Activity.Current = span is { IsStopped: false } ? span : null;
        write();
        Activity.Current = current;
    }

    [LoggerMessage(LogLevel.Information, "Run {Run} is coordinated by silo {Silo}")]
    private static partial void Started(ILogger logger, string run, string silo);

    [LoggerMessage(LogLevel.Information, "Run {Run} left this silo in state {State}")]
    private static partial void Ended(ILogger logger, string run, RunState state);

    [LoggerMessage(LogLevel.Warning, "A task of {Subject} will be sent again: {Cause}")]
    private static partial void Retried(ILogger logger, string subject, string cause);

    [LoggerMessage(LogLevel.Information, "Fit {Fit} is at iteration {Iteration} with log likelihood {LogLikelihood}")]
    private static partial void Continues(ILogger logger, string fit, int iteration, double logLikelihood);

    [LoggerMessage(LogLevel.Warning, "Fit {Fit} ended as {Status}: {Reason}")]
    private static partial void FellShort(ILogger logger, string fit, string status, string? reason);
}
