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
        services.Configure<GrainCollectionOptions>(options =>
        {
            // A fit grain that was woken for one forecast is asked for the others within moments,
            // and thousands of idle activations lengthen every garbage collection.
            (options.CollectionQuantum, options.CollectionAge) = (TimeSpan.FromSeconds(4), TimeSpan.FromSeconds(30));
            options.ClassSpecificCollectionAge[typeof(FitGrain).FullName!] = TimeSpan.FromSeconds(5);
        });
        return services
            .AddSingleton(silo)
            .AddSingleton<PlanCache>()
            .AddSingleton<IGrainDirectoryCache, ChosenAddresses>()
            .AddSingleton<TaskRouter>()
            .AddSingleton<RecentResults>()
            .AddSingleton<TaskServices>()
            .AddSingleton<RunServices>();
    }
}
