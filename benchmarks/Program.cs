using Grid.Benchmarks;

Dictionary<string, Func<Task>> benchmarks = new()
{
    ["peer"] = PeerComparison.RunAsync,
    ["overhead"] = () => GridOverhead.RunAsync(rounds: 2),
    ["scaling"] = () => Task.Run(Scaling.Run),
    ["paths"] = Paths.RunAsync,
    ["sweep"] = Sweeps.CostAsync,
    ["hand-out"] = Sweeps.HandOutAsync,
    ["cluster"] = ClusterScaling.RunAsync,
    ["waits"] = WaitingWorkers.RunAsync,
};

switch (args)
{
    case ["all"]:
        foreach (var (name, benchmark) in benchmarks)
        {
            Console.WriteLine($"== {name}");
            await benchmark();
        }

        break;
    case [var name] when benchmarks.TryGetValue(name, out var benchmark):
        await benchmark();
        break;
    case ["versus", var folder]:
        await OtherBuild.RunAsync(Path.GetFullPath(folder));
        break;
    case [Thesis.InMemoryCommand]:
        await Thesis.InMemoryAsync();
        break;
    default:
        Console.WriteLine(
            """
            peer           the product beside statsmodels (needs Linux, GRID_DATA, and statsmodels for PYTHON or /usr/bin/python3)
            overhead       the thesis on the grid against a plain loop (needs Linux and GRID_DATA)
            scaling        each filter against the arithmetic limit, and ten times the months, maturities and file size
            paths          simulated paths on H.15, and their memory (needs Linux and GRID_DATA)
            sweep          120 and 1,200 cheap variants, computed and stored (needs Linux and GRID_DATA)
            hand-out       the rate at which one run hands out tasks (needs GRID_DATA, PostgreSQL and Redis)
            cluster        two silos against one (needs GRID_DATA, PostgreSQL and Redis)
            waits          256 workers whose fits are waits (needs PostgreSQL and Redis)
            all            all of the above
            versus FOLDER  this build against the one whose grid command is in FOLDER (needs Linux and GRID_DATA)
            """
        );
        break;
}
