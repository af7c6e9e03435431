using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Grid.Silo.Network;

namespace Grid.Silo.Monitoring;

/// <summary>
/// The standalone Aspire dashboard as a child process. It comes from NuGet through the .NET SDK, so the user's own feeds and cache
/// apply.
/// </summary>
public sealed class AspireDashboard : IAsyncDisposable
{
    private const string Version = "13.6.5";

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lastLines = new();

    private AspireDashboard(string program, int port, int collectorPort)
    {
        var (token, url) = (RandomNumberGenerator.GetHexString(32, lowercase: true), $"http://127.0.0.1:{port}");
        (LoginUrl, CollectorUrl) = (new($"{url}/login?t={token}"), $"http://127.0.0.1:{collectorPort}");
        _process = Start(
            program,
            Path.GetDirectoryName(program)!,
            [],
            new()
            {
                ["ASPNETCORE_URLS"] = url,
                ["ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL"] = CollectorUrl,
                ["ASPIRE_DASHBOARD_TELEMETRY_OPTOUT"] = "true",
                ["Dashboard__ApplicationName"] = "Yield Grid",
                ["Dashboard__Frontend__AuthMode"] = "BrowserToken",
                ["Dashboard__Frontend__BrowserToken"] = token,
                ["Dashboard__Api__Enabled"] = "true",
                ["Dashboard__Api__AuthMode"] = "ApiKey",
                ["Dashboard__Api__PrimaryApiKey"] = token,
            }
        );
        _process.OutputDataReceived += Remember;
        _process.ErrorDataReceived += Remember;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>With the token, which is also the key of the dashboard's API.</summary>
    public Uri LoginUrl { get; }

    public string CollectorUrl { get; }

    /// <summary>Returns once the dashboard answers.</summary>
    public static async Task<AspireDashboard> StartAsync(int port, int collectorPort, Action<string> note, CancellationToken cancellation)
    {
        Array.ForEach([port, collectorPort], own => Addresses.RequireFree(IPAddress.Loopback, own, "--port or --otlp-port"));
        var dashboard = new AspireDashboard(await RestoreAsync(note, cancellation), port, collectorPort);
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
            while (!dashboard._process.HasExited)
            {
                try
                {
                    using var reply = await client.GetAsync(dashboard.LoginUrl, cancellation);
                    return dashboard;
                }
                catch (HttpRequestException)
                {
                    await Task.Delay(TimeSpan.FromMilliseconds(200), cancellation);
                }
            }

            throw dashboard.Ended();
        }
        catch
        {
            await dashboard.DisposeAsync();
            throw;
        }
    }

    /// <summary>Returns when told to stop, and throws if the dashboard ends by itself.</summary>
    public async Task ServeAsync(CancellationToken stop)
    {
        await _process.WaitForExitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stop.IsCancellationRequested)
        {
            throw Ended();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private static async Task<string> RestoreAsync(Action<string> note, CancellationToken cancellation)
    {
        var unix = OperatingSystem.IsMacOS() ? "osx" : "linux";
        var system = OperatingSystem.IsWindows() ? "win" : unix;
        var package = $"aspire.dashboard.sdk.{system}-{RuntimeInformation.OSArchitecture}".ToLowerInvariant();
        var folder = Directory.CreateTempSubdirectory("grid-dashboard-");
        try
        {
            note($"Getting the Aspire dashboard {Version} from NuGet, unless it is cached.");
            await File.WriteAllTextAsync(
                Path.Combine(folder.FullName, "dashboard.csproj"),
                $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework><NuGetAudit>false</NuGetAudit></PropertyGroup>
                  <ItemGroup><PackageDownload Include="{package}" Version="[{Version}]" /></ItemGroup>
                </Project>
                """,
                cancellation
            );
            using var restore = Start(
                "dotnet",
                folder.FullName,
                ["msbuild", "-restore", "-t:GetTargetPath", "-nodeReuse:false", "-getProperty:NuGetPackageRoot"],
                []
            );
            var said = await Task.WhenAll(
                restore.StandardOutput.ReadToEndAsync(cancellation),
                restore.StandardError.ReadToEndAsync(cancellation)
            );
            var program = Path.Combine(
                said[0].Trim().Split('\n')[^1],
                package,
                Version,
                "tools",
                OperatingSystem.IsWindows() ? "Aspire.Dashboard.exe" : "Aspire.Dashboard"
            );
            return File.Exists(program)
                ? program
                : throw new IOException(
                    $"The package {package} {Version} could not be fetched. That needs the .NET SDK and a NuGet feed. "
                        + string.Concat(said).Trim().Split('\n')[0]
                );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Process Start(string program, string folder, string[] arguments, Dictionary<string, string> variables)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception fault)
        {
            throw new IOException($"The dashboard needs `{program}`, which could not be started: {fault.Message}");
        }
    }

    private void Remember(object sender, DataReceivedEventArgs line)
    {
        _lastLines.Enqueue(line.Data ?? "");
        _ = _lastLines.Count > 5 && _lastLines.TryDequeue(out _);
    }

    private IOException Ended() => new($"The dashboard ended by itself. Its last words:\n{string.Join('\n', _lastLines).Trim()}");
}
