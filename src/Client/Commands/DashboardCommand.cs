using System.CommandLine;
using Grid.Silo.Monitoring;

namespace Grid.Client.Commands;

internal sealed class DashboardCommand : GridCommand
{
    private readonly Option<int?> _port;
    private readonly Option<int?> _collectorPort;

    public DashboardCommand()
        : base("dashboard", "Get and start the Aspire dashboard on loopback, to watch runs.", "dashboard")
    {
        _port = Add(OptionKinds.Integer("--port", 1, 65535, "For the browser. [default: 18888]"));
        _collectorPort = Add(OptionKinds.Integer("--otlp-port", 1, 65535, "For spans, metrics and logs. [default: 4317]"));
    }

    /// <summary>For PowerShell on Windows, and for a POSIX shell elsewhere.</summary>
    public static string Assignment(string variable, string value, bool windows) =>
        windows ? $"$env:{variable} = \"{value}\"" : $"export {variable}={value}";

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        await using var dashboard = await AspireDashboard.StartAsync(
            call.Get(_port) ?? 18888,
            call.Get(_collectorPort) ?? 4317,
            text => call.Terminal.Note(text),
            call.Cancellation
        );
        await call.Terminal.Output.WriteAsync(
            $"""
            Open {dashboard.LoginUrl}
            To send a run to it, set this where the command or the silos run:
              {Assignment("OTEL_EXPORTER_OTLP_ENDPOINT", dashboard.CollectorUrl, OperatingSystem.IsWindows())}
              grid run demo --name traced
            Ctrl-C stops the dashboard.

            """
        );
        await call.Terminal.Output.FlushAsync(call.Cancellation);
        await dashboard.ServeAsync(call.Cancellation);
        return ExitCode.Done;
    }
}
