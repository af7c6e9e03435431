using System.Runtime.Loader;
using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>This build's CPU time as a share of another's. The two take turns, so that they meet the same machine.</summary>
internal static class OtherBuild
{
    public static async Task RunAsync(string folder)
    {
        // A second copy of this program, bound to the other build's library.
        var context = new AssemblyLoadContext(folder);
        context.LoadFromAssemblyPath(Path.Combine(folder, "Grid.Numerics.dll"));
        var prepareTheirs = context
            .LoadFromAssemblyPath(typeof(WarmFits).Assembly.Location)
            .GetType(typeof(WarmFits).FullName!)!
            .GetMethod(nameof(WarmFits.Prepare))!
            .CreateDelegate<Func<int, Action>>();
        foreach (var maturities in WarmFits.Sizes)
        {
            var (ours, theirs) = (WarmFits.Prepare(maturities), prepareTheirs(maturities));
            var times = 1000 / maturities;
            var pairs = Enumerable.Range(0, 21).Select(_ => (Ours: Meter.Cpu(ours, times), Theirs: Meter.Cpu(theirs, times)));
            var median = pairs.OrderBy(pair => pair.Ours / pair.Theirs).ElementAt(10);
            Print(
                $"warm DNS fit at {maturities} maturities",
                1000 * median.Ours / WarmFits.Count,
                1000 * median.Theirs / WarmFits.Count,
                "ms"
            );
        }

        var (here, there) = (await Thesis.MeasureAsync(ChildProcess.GridProgram), await Thesis.MeasureAsync(Path.Combine(folder, "grid")));
        Print("thesis", here.Run.Cpu, there.Run.Cpu, "s");
        Print("replication", here.Replication.Cpu, there.Replication.Cpu, "s");
    }

    private static void Print(string what, double ours, double theirs, string unit) =>
        Console.WriteLine($"{what}: {ours:G3} {unit} against {theirs:G3} {unit}, {ours / theirs:F2} times as much");
}
