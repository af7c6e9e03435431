using Grid.Client.Output;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

internal sealed class SilosCommand()
    : GridCommand("silos", "List a cluster's silos, their threads and their runs.", "silos --cluster 10.0.0.11")
{
    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var gateways = call.Cluster ?? throw new RefusedException("`grid silos` needs --cluster: a local silo ends with its command.");
        await using var session = await Sessions.ConnectAsync(call, gateways);
        var silos = (await session.AskAsync(grains => grains.GetGrain<ICatalogueGrain>(0).SilosAsync())).Silos;
        object?[] Row(SiloReport silo) => [silo.Silo, silo.Threads, string.Join(", ", silo.Runs), string.Join(", ", silo.Coordinates)];
        return call.Show(
            new Listing(["silo", "threads", "runs", "coordinates"], silos.Select(Row))
            {
                Title = $"{Words.Count(silos.Length, "silo")} with {Words.Count(silos.Sum(silo => silo.Threads), "thread")}",
            }
        );
    }
}
