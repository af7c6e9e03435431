using Grid.Tests.Support;

namespace Grid.Benchmarks;

/// <summary>What simulated paths cost, and whether their memory grows with their number.</summary>
internal static class Paths
{
    public static async Task RunAsync()
    {
        using var workspace = new Workspace();
        var study = workspace.PathOf("study.toml");
        var data = Environment.GetEnvironmentVariable("GRID_DATA") ?? throw new InvalidOperationException("Set GRID_DATA.");
        _ = (await workspace.GridAsync("init", Path.Combine(data, "FRB_H15.csv"), "--output", study)).Text;
        foreach (var paths in new[] { 1, 10_000, 100_000 })
        {
            string[] arguments = ["simulate", study, "--paths", $"{paths}", "--horizon", "60", "--format", "csv"];
            var cost = await Meter.OfProcessAsync(ChildProcess.GridProgram, arguments, workspace.Variables);
            Console.WriteLine($"{paths:N0} paths of 60 months: {cost.Cpu:F1} s of CPU, {cost.Wall:F1} s, {cost.PeakBytes >> 20} MB");
        }
    }
}
