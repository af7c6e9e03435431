using BenchmarkDotNet.Running;
using Grid.Benchmarks;

switch (args)
{
    case ["filters", .. var options]:
        BenchmarkRunner.Run<FilterBenchmarks>(args: options);
        break;
    case ["peer"]:
        await PeerComparison.RunAsync();
        break;
    case ["overhead"]:
        await GridOverhead.RunAsync(rounds: 3);
        break;
    case ["scaling"]:
        Scaling.Run();
        break;
    case ["cluster"]:
        await ClusterScaling.RunAsync();
        break;
    case ["waits"]:
        await WaitingWorkers.RunAsync();
        break;
    case [Thesis.InMemoryCommand]:
        await Thesis.InMemoryAsync();
        break;
    default:
        Console.WriteLine(
            """
            filters   each filter's likelihood and gradient, by BenchmarkDotNet
            peer      the product beside statsmodels (needs Linux, GRID_DATA, and statsmodels for PYTHON or /usr/bin/python3)
            overhead  the thesis on the grid against a plain loop (needs Linux and GRID_DATA)
            scaling   ten times the months, maturities and file size, and the processor's arithmetic limit
            cluster   two silos against one (needs GRID_DATA, PostgreSQL and Redis)
            waits     256 workers whose fits are waits (needs PostgreSQL and Redis)
            """
        );
        break;
}
