using System.Diagnostics;

namespace Grid.Grains.Contracts;

/// <summary>The process of a local run, by which others can tell that a killed run is no longer running.</summary>
public sealed record RunOwner(string Machine, int ProcessId)
{
    /// <summary>A live run writes its progress far more often than this.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(30);

    public static RunOwner ThisProcess() => new(Environment.MachineName, Environment.ProcessId);

    /// <summary>The run, marked interrupted if it claims to be running but its process has gone.</summary>
    public static RunRecord Observe(RunRecord run) =>
        run is { State: RunState.Running, Owner: { } owner } && (DateTime.UtcNow - run.Updated > Silence || owner.HasExited())
            ? run with
            {
                State = RunState.Interrupted,
            }
            : run;

    private bool HasExited()
    {
        if (Machine != Environment.MachineName)
        {
            return false;
        }

        try
        {
            using var process = Process.GetProcessById(ProcessId);
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }
}
