using System.Diagnostics;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>What something cost, in seconds and bytes.</summary>
internal sealed record Cost(double Cpu, double Wall, long PeakBytes = 0);

internal static class Meter
{
    /// <summary>The mean CPU time of several calls.</summary>
    public static double Cpu(Action work, int times)
    {
        var start = Environment.CpuUsage.TotalTime;
        for (var call = 0; call < times; call++)
        {
            work();
        }

        return (Environment.CpuUsage.TotalTime - start).TotalSeconds / times;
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

    /// <summary>
    /// How many times longer a tenfold task takes: the median of pairs that are timed back to back, and so meet the same noise.
    /// </summary>
    public static double Tenfold(Action large, Action small, int pairs = 41) =>
        Enumerable
            .Range(0, pairs)
            .Select(_ => Fastest(large, 1) / Enumerable.Range(0, 10).Average(_ => Fastest(small, 1)))
            .Order()
            .ElementAt(pairs / 2);

    /// <summary>A whole process, from its start to its end. A shell starts it, and then tells its user and system time.</summary>
    public static async Task<Cost> OfProcessAsync(string program, string[] arguments, Dictionary<string, string> variables)
    {
        const string Timed = "TIMEFORMAT='%U %S'; time { \"$@\" >/dev/null & echo $!; wait $!; }";
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var shell = new ChildProcess(
            "bash",
            ["-c", Timed, "bash", program, .. arguments],
            new Dictionary<string, string>(variables) { ["LC_ALL"] = "C" }
        );
        var end = shell.EndAsync();
        while (await Task.WhenAny(end, Task.Delay(100)) != end)
        {
            peak = Math.Max(peak, int.TryParse(shell.Output, out var id) ? PeakBytes(id) : 0);
        }

        _ = (await end).Text;
        return new(shell.Error.TrimEnd().Split('\n')[^1].Split(' ').Sum(double.Parse), clock.Elapsed.TotalSeconds, peak);
    }

    private static long PeakBytes(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.PeakWorkingSet64;
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
