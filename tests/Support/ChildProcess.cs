using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Grid.Tests.Support;

/// <summary>By their numbers on Linux.</summary>
internal enum Signal
{
    Interrupt = 2,
    Kill = 9,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}

/// <summary>A real process, which ends with this object at the latest.</summary>
internal sealed partial class ChildProcess : IDisposable
{
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();

    /// <summary>A shell makes its background jobs ignore Ctrl-C, and their children would inherit that.</summary>
    static ChildProcess() => _ = OperatingSystem.IsWindows() ? 0 : SetHandler((int)Signal.Interrupt, handler: 0);

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? variables = null,
        string folder = ""
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
            WorkingDirectory = folder,
        };
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    name.StartsWith("GRID_", StringComparison.Ordinal) || name.StartsWith("OTEL_", StringComparison.Ordinal)
                )
                .ToArray()
        )
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        Process.StandardInput.Close();
        Process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        Process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    /// <summary>The built command, which is copied beside whatever references it.</summary>
    public static string GridProgram => Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "grid.exe" : "grid");

    public Process Process { get; }

    public string Output => Read(_output);

    public string Error => Read(_error);

    public static ChildProcess Grid(Workspace workspace, params string[] arguments) =>
        new(GridProgram, arguments, workspace.Variables, workspace.Folder);

    public static async Task<Outcome> RunAsync(string program, params string[] arguments)
    {
        using var child = new ChildProcess(program, arguments, folder: Path.GetTempPath());
        return await child.EndAsync();
    }

    /// <summary>Polls for a condition. The limit only ends a hang; it is no measure of speed.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition, string what, double seconds = 180)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(50))
        {
            if (clock.Elapsed.TotalSeconds > seconds)
            {
                throw new TimeoutException($"Waited in vain for {what}.");
            }
        }
    }

    public Task SaysAsync(string words) =>
        UntilAsync(
            () =>
                Task.FromResult(
                    (Output + Error).Contains(words, StringComparison.Ordinal)
                        || (Process.HasExited ? throw new InvalidOperationException($"It ended: {Error}") : false)
                ),
            $"'{words}'"
        );

    public void Send(Signal signal) =>
        _ = Kill(
            Process.Id,
            signal switch
            {
                Signal.Stop when OperatingSystem.IsMacOS() => 17,
                Signal.Continue when OperatingSystem.IsMacOS() => 19,
                _ => (int)signal,
            }
        );

    public async Task<Outcome> EndAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
        return new(Process.ExitCode, Output, Error);
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetHandler(int signal, nint handler);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int process, int signal);
}
