using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Grid.Grains.Telemetry;

/// <summary>The product's source of spans and its instruments.</summary>
public static class GridMetrics
{
    public const string Name = "Grid";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Spans { get; } = new(Name);

    public static Counter<long> Fits { get; } =
        Meter.CreateCounter<long>("grid.fits", "{fit}", "Fits finished, by model and status. Its rate is fits per second.");

    public static Histogram<double> FitTime { get; } =
        Meter.CreateHistogram(
            "grid.fit.duration",
            "s",
            "A fit's share of a compute thread's time.",
            null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] }
        );

    public static UpDownCounter<long> QueueDepth { get; } =
        Meter.CreateUpDownCounter<long>("grid.queue.depth", "{task}", "Tasks that wait for a compute thread.");

    public static Counter<long> Retries { get; } = Meter.CreateCounter<long>("grid.retries", "{task}", "Tasks sent again after a fault.");

    /// <summary>Starts a span under a W3C trace context without making it the current one: tasks interleave on their threads.</summary>
    internal static Activity? StartDetached(string name, string? traceParent)
    {
        if (!Spans.HasListeners())
        {
            return null;
        }

        var current = Activity.Current;
        Activity.Current = null;
        _ = ActivityContext.TryParse(traceParent, null, isRemote: true, out var parent);
        var span = Spans.StartActivity(name, ActivityKind.Internal, parent);
        Activity.Current = current;
        return span;
    }
}
