using System.Diagnostics;
using System.Numerics;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>The share of the thesis's CPU that the same numerical work in a plain loop does not need. Each is a fresh process.</summary>
internal static class GridOverhead
{
    public static async Task RunAsync(int rounds)
    {
        var allowed = OperatingSystem.IsLinux()
            ? (ulong)Process.GetCurrentProcess().ProcessorAffinity
            : throw new PlatformNotSupportedException();
        var processors = new[] { BitOperations.TrailingZeroCount(allowed), BitOperations.Log2(allowed) }.Distinct();
        var shares = new List<double>();
        for (var round = 0; round < rounds; round++)
        {
            shares.AddRange(await Task.WhenAll(processors.Select(PairAsync)));
        }

        Console.WriteLine(
            $"grains, store and tracing: {shares.Average():P1}, from {shares.Min():P1} to {shares.Max():P1} in {shares.Count} pairs"
        );
    }

    /// <summary>The two take turns on one processor, since even the processors of one virtual machine differ in speed.</summary>
    private static async Task<double> PairAsync(int processor)
    {
        using var workspace = Thesis.Workspace();
        workspace.Variables["DOTNET_PROCESSOR_COUNT"] = "2";
        Task<Cost> PinnedAsync(params string[] command) =>
            Meter.OfProcessAsync("taskset", ["-c", $"{processor}", .. command], workspace.Variables);
        var pair = await Task.WhenAll(
            PinnedAsync(ChildProcess.GridProgram, "run", Thesis.Name, "--threads", "1"),
            PinnedAsync(Environment.ProcessPath!, Thesis.InMemoryCommand)
        );
        Console.WriteLine($"  processor {processor}: {pair[0].Cpu:F1} s against {pair[1].Cpu:F1} s");
        return 1 - pair[1].Cpu / pair[0].Cpu;
    }
}
