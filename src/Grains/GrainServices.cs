using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Running;
using Grid.Grains.Tasks;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Hosting;

namespace Grid.Grains;

public static class GrainServices
{
    /// <summary>Adds what the grains share. The host supplies the store and the compute pool.</summary>
    public static IServiceCollection AddGridGrains(this IServiceCollection services, SiloIdentity silo)
    {
        PayloadCodecs.AddTo(services);
        services.AddGrainDirectory(NoDirectory.Name, (_, _) => new NoDirectory());

        // An idle grain holds nothing that the store does not, and a table grain may hold much.
        services.Configure<GrainCollectionOptions>(options =>
            (options.CollectionQuantum, options.CollectionAge) = (TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(30))
        );
        return services
            .AddSingleton(silo)
            .AddSingleton<SiloDuties>()
            .AddSingleton<PlanCache>()
            .AddSingleton<IGrainDirectoryCache, LocalTaskAddresses>()
            .AddSingleton<RecentResults>()
            .AddSingleton<TaskServices>()
            .AddSingleton<RunServices>();
    }
}
