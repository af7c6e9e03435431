using Grid.Grains;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Silo.Compute;
using Grid.Silo.Monitoring;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Grid.Silo.Hosting;

/// <summary>What the silo inside a command and the silos of a cluster have in common, which is all but membership and addresses.</summary>
internal static class SiloHosts
{
    public static HostApplicationBuilder Create(SiloIdentity identity, Func<IResultStore> store, Action<ISiloBuilder> configure)
    {
        var builder = Bare(identity.Clustered ? "grid-silo" : "grid", identity.Name);
        builder
            .Services.AddSingleton(_ => store())
            .AddSingleton<IComputePool>(_ => new ComputePool(identity.Threads))
            .AddGridGrains(identity);
        builder.UseOrleans(configure);
        return builder;
    }

    /// <summary>A host that reads no configuration files and leaves signals to the command.</summary>
    public static HostApplicationBuilder Bare(string service, string instance)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        Exporters.AddTo(builder, service, instance);
        return builder;
    }

    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
