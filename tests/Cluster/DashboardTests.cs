using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Grid.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed partial class DashboardTests
{
    [Fact]
    public async Task The_real_dashboard_shows_one_trace_with_fits_from_both_silos()
    {
        Needs.Cluster();
        Needs.Consent("downloads the Aspire dashboard from NuGet");
        await using var cluster = await LocalCluster.StartAsync(0);
        var (port, collector) = (Ports.Free(), Ports.Free());
        using var dashboard = ChildProcess.Grid(cluster.Client, "dashboard", "--port", $"{port}", "--otlp-port", $"{collector}");
        await dashboard.SaysAsync("Ctrl-C stops");
        Assert.Contains($"OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:{collector}", dashboard.Output);
        cluster.SiloVariables["OTEL_EXPORTER_OTLP_ENDPOINT"] = cluster.Client.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] =
            $"http://127.0.0.1:{collector}";
        await cluster.GrowToAsync(2);
        using var run = ChildProcess.Grid(cluster.Client, "run", cluster.Client.Write("small.toml", Samples.SmallStudy), "--to", "2012-12");
        Assert.Equal(0, (await run.EndAsync()).Code);

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            BaseAddress = new($"http://127.0.0.1:{port}/api/telemetry/"),
        };
        Assert.False((await http.GetAsync("traces")).IsSuccessStatusCode);
        http.DefaultRequestHeaders.Add("x-api-key", Token().Match(dashboard.Output).Groups[1].Value);
        var (reply, spans) = ("", Array.Empty<JsonNode>());
        await ChildProcess.UntilAsync(
            async () =>
            {
                reply = await http.GetStringAsync("traces");
                spans = [.. Descendants(JsonNode.Parse(reply)).Where(node => node["spanId"] is not null)];
                return spans.Count(span => (string?)span["name"] is "run" or "grid run small" or "fit TVL 2011-12") == 3;
            },
            "the run's spans"
        );

        Assert.Single(spans.Select(span => (string?)span["traceId"]).Distinct());
        var silos = spans
            .Where(span => ((string)span["name"]!).StartsWith("fit ", StringComparison.Ordinal))
            .SelectMany(Descendants)
            .Where(attribute => (string?)attribute["key"] == "grid.silo")
            .Select(attribute => (string?)attribute["value"]!["stringValue"]);
        Assert.Equal(cluster.Silos.Select(silo => silo.Name).Order(), silos.Distinct().Order());
        var logs = await http.GetStringAsync($"logs?traceId={spans[0]["traceId"]}");
        Assert.Contains("is coordinated by", logs);
        Assert.DoesNotContain("s3cret", reply + await http.GetStringAsync("logs"));
        dashboard.Send(Signal.Interrupt);
        Assert.Equal(0, (await dashboard.EndAsync()).Code);
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => Descendants(member.Value)).Prepend(members),
            JsonArray items => items.SelectMany(Descendants),
            _ => [],
        };

    [GeneratedRegex(@"login\?t=(\w+)")]
    private static partial Regex Token();
}
