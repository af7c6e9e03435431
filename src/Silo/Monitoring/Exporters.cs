using Grid.Grains.Telemetry;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Grid.Silo.Monitoring;

/// <summary>
/// Sends spans, metrics and logs over OTLP, as the standard OTEL_* variables say. Without an endpoint nothing is recorded.
/// </summary>
internal static class Exporters
{
    /// <summary>How long an ending process waits for its collector.</summary>
    private static readonly TimeSpan LastWait = TimeSpan.FromMilliseconds(1500);

    private static readonly string[] Endpoints = ["", "TRACES_", "METRICS_", "LOGS_"];

    public static void AddTo(HostApplicationBuilder builder, string service, string instance)
    {
        if (Endpoints.All(signal => string.IsNullOrEmpty(Environment.GetEnvironmentVariable($"OTEL_EXPORTER_OTLP_{signal}ENDPOINT"))))
        {
            return;
        }

        // A queue that holds a whole study's spans, and intervals that suit watching a run; the variables override them.
        builder
            .Configuration.AddInMemoryCollection(
                new Dictionary<string, string?>
                {
                    ["OTEL_BSP_MAX_QUEUE_SIZE"] = "32768",
                    ["OTEL_BSP_SCHEDULE_DELAY"] = "1000",
                    ["OTEL_BLRP_SCHEDULE_DELAY"] = "1000",
                    ["OTEL_METRIC_EXPORT_INTERVAL"] = "2000",
                }
            )
            .AddEnvironmentVariables();
        builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(
            (category, level) =>
                level >= (category?.StartsWith("Grid", StringComparison.Ordinal) == true ? LogLevel.Information : LogLevel.Warning)
        );
        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(service, serviceInstanceId: instance).AddEnvironmentVariableDetector())
            .WithTracing(tracing => tracing.AddSource(GridMetrics.Name))
            .WithMetrics(metrics => metrics.AddMeter(GridMetrics.Name))
            .WithLogging(_ => { }, logging => logging.IncludeFormattedMessage = true)
            .UseOtlpExporter();
    }

    /// <summary>Sends what is left, all signals at once, and gives up soon on a collector that does not answer.</summary>
    public static Task FlushAsync(IServiceProvider services)
    {
        var wait = (int)LastWait.TotalMilliseconds;
        return services.GetService<TracerProvider>() is not { } spans
            ? Task.CompletedTask
            : Task.WhenAny(
                Task.Delay(LastWait),
                Task.WhenAll(
                    OnOwnThread(() => spans.Shutdown(wait)),
                    OnOwnThread(() => services.GetRequiredService<MeterProvider>().Shutdown(wait)),
                    OnOwnThread(() => services.GetRequiredService<LoggerProvider>().Shutdown(wait))
                )
            );
    }

    private static Task<bool> OnOwnThread(Func<bool> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
