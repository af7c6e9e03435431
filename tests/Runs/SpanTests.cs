using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Grid.Grains.Telemetry;

namespace Grid.Tests.Runs;

[Collection(nameof(Alone))]
public sealed class SpanTests
{
    [Fact]
    public async Task A_trace_leads_from_the_command_to_the_fits_and_keeps_every_failure()
    {
        var (spans, instruments) = (new ConcurrentQueue<Activity>(), new ConcurrentDictionary<string, bool>());
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == GridMetrics.Name,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Enqueue,
        };
        using var meters = new MeterListener { InstrumentPublished = (instrument, own) => own.EnableMeasurementEvents(instrument) };
        ActivitySource.AddActivityListener(listener);
        meters.SetMeasurementEventCallback<long>((instrument, _, _, _) => instruments[instrument.Name] = true);
        meters.SetMeasurementEventCallback<double>((instrument, _, _, _) => instruments[instrument.Name] = true);
        meters.Start();

        using var workspace = new Workspace();
        var file = workspace.Write("y.csv", Samples.Csv(Samples.Yields(100).Map((t, i, yield) => t == 80 && i > 1 ? double.NaN : yield)));
        await workspace.RowsAsync(
            "run",
            workspace.Write("s.toml", "first_origin = '1994-12'\nmodel = [{ name = 'DNS' }, { name = 'OLS', estimator = 'two-step' }]"),
            "--yields",
            file
        );

        var kept = spans.Where(span => span.Recorded).ToDictionary(span => span.SpanId);
        var search = kept.Values.Single(span => span.DisplayName == "fit DNS 1995-12");
        var path = new List<Activity> { search };
        while (kept.TryGetValue(path[^1].ParentSpanId, out var parent))
        {
            path.Add(parent);
        }

        Assert.Equal(["fit DNS 1995-12", "DNS", "run", "grid run s"], path.Select(span => span.DisplayName));
        Assert.Equal(
            ["grid.model", "grid.filter", "grid.window_end", "grid.silo", "grid.status", "grid.iterations", "grid.log_likelihood"],
            search.TagObjects.Select(tag => tag.Key)
        );
        Assert.Equal("fit OLS 1996-09", kept.Values.Single(span => span.Status == ActivityStatusCode.Error).DisplayName);
        Assert.Superset(new HashSet<string> { "grid.fits", "grid.fit.duration", "grid.queue.depth" }, instruments.Keys.ToHashSet());
    }

    [Fact]
    public async Task A_missing_collector_changes_nothing()
    {
        using var workspace = new Workspace();
        workspace.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://127.0.0.1:{Ports.Free()}";
        using var child = ChildProcess.Grid(workspace, "run", workspace.Write("small.toml", Samples.SmallStudy));
        var outcome = await child.EndAsync();
        Assert.Matches(@"1 month +6 months\nDNS ", outcome.Text);
        Assert.DoesNotContain("Exception", outcome.Error);
    }
}
