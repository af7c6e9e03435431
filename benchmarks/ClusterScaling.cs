using Grid.Tests.Support;

namespace Grid.Benchmarks;

internal static class ClusterScaling
{
    public static async Task RunAsync()
    {
        // Unpinned, a single silo has a second processor for its messages and its compiler, which each of two silos has not.
        foreach (var (name, pinned) in new[] { (Thesis.Name, true), (Thesis.Name, false), (Sweeps.Name, true) })
        {
            var (one, two) = (await TimeAsync(name, 1, pinned), await TimeAsync(name, 2, pinned));
            Console.WriteLine(
                $"{name}, {(pinned ? "each silo pinned to one processor" : "unpinned")}: "
                    + $"fresh silos {one[0]:F1} s and {two[0]:F1} s, {one[0] / two[0]:F2} times faster; "
                    + $"silos that have run before {one[1]:F1} s and {two[1]:F1} s, {one[1] / two[1]:F2} times"
            );
        }
    }

    /// <summary>From submission to the last stored result, twice over, each time with an empty store.</summary>
    private static async Task<double[]> TimeAsync(string name, int silos, bool pinned)
    {
        await using var cluster = await LocalCluster.StartAsync(silos);
        foreach (var (processor, silo) in cluster.Silos.Index().Where(_ => pinned))
        {
            _ = (
                await ChildProcess.RunAsync("taskset", "--all-tasks", "--cpu-list", "--pid", $"{processor}", $"{silo.Child.Process.Id}")
            ).Text;
        }

        var study = name == Sweeps.Name ? Sweeps.WriteTo(cluster.Client) : name;
        var seconds = new double[2];
        for (var round = 0; round < seconds.Length; round++)
        {
            _ = (await cluster.Client.GridAsync("run", study, "--data", Thesis.DataFolder)).Text;
            seconds[round] = (await cluster.Client.RowsAsync("status", name))[0].Number("seconds");
            _ = (await cluster.Client.GridAsync("remove", name)).Text;
        }

        return seconds;
    }
}
