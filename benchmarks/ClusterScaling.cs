using Grid.Tests.Support;

namespace Grid.Benchmarks;

internal static class ClusterScaling
{
    public static async Task RunAsync()
    {
        // Unpinned, a single silo has a second processor for its messages and its compiler, which each of two silos has not.
        foreach (var pinned in new[] { true, false })
        {
            var (one, two) = (await ThesisAsync(1, pinned), await ThesisAsync(2, pinned));
            Console.WriteLine(
                $"thesis, {(pinned ? "each silo pinned to one processor" : "unpinned")}: "
                    + $"fresh silos {one[0]:F1} s and {two[0]:F1} s, {one[0] / two[0]:F2} times faster; "
                    + $"silos that have run before {one[1]:F1} s and {two[1]:F1} s, {one[1] / two[1]:F2} times"
            );
        }
    }

    /// <summary>From submission to the last stored result, twice over, each time with an empty store.</summary>
    private static async Task<double[]> ThesisAsync(int silos, bool pinned)
    {
        await using var cluster = await LocalCluster.StartAsync(silos);
        foreach (var (processor, silo) in cluster.Silos.Index().Where(_ => pinned))
        {
            _ = (
                await ChildProcess.RunAsync("taskset", "--all-tasks", "--cpu-list", "--pid", $"{processor}", $"{silo.Child.Process.Id}")
            ).Text;
        }

        var seconds = new double[2];
        for (var round = 0; round < seconds.Length; round++)
        {
            _ = (await cluster.Client.GridAsync("run", Thesis.Name, "--data", Thesis.DataFolder)).Text;
            seconds[round] = (await cluster.Client.RowsAsync("status", Thesis.Name))[0].Number("seconds");
            _ = (await cluster.Client.GridAsync("remove", Thesis.Name)).Text;
        }

        return seconds;
    }
}
