using System.Diagnostics;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>What something cost, in seconds and bytes.</summary>
internal sealed record Cost(double Cpu, double Wall, long PeakBytes = 0);

internal static class Meter
{
    public static async Task<Cost> OfAsync(Func<Task> work)
    {
        var (cpu, clock) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        await work();
        return new((Environment.CpuUsage.TotalTime - cpu).TotalSeconds, clock.Elapsed.TotalSeconds);
    }

    /// <summary>The least of several timings, since noise only adds.</summary>
    public static double Fastest(Action work, int times = 15) =>
        Enumerable
            .Range(0, times)
            .Min(_ =>
            {
                var start = Stopwatch.GetTimestamp();
                work();
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });

    /// <summary>A whole process, from its start to its end.</summary>
    public static async Task<Cost> OfProcessAsync(string program, string[] arguments, Dictionary<string, string> variables)
    {
        var (cpu, clock, peak) = (ChildrenCpu(), Stopwatch.StartNew(), 0L);
        using var child = new ChildProcess(program, arguments, variables);
        for (var end = child.EndAsync(); await Task.WhenAny(end, Task.Delay(100)) != end;)
        {
            child.Process.Refresh();
            try
            {
                peak = Math.Max(peak, child.Process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        _ = (await child.EndAsync()).Text;
        return new(ChildrenCpu() - cpu, clock.Elapsed.TotalSeconds, peak);
    }

    /// <summary>User and system time of the children that have ended, which Linux counts in hundredths of a second.</summary>
    private static double ChildrenCpu() => File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15].Sum(long.Parse) / 100.0;
}
