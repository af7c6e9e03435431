using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Grid.Grains.Running;
using Grid.Grains.Tasks;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Runtime.Hosting;

namespace Grid.Grains;

public static class GrainServices
{
    /// <summary>Adds what the grains share. The host supplies the store, the compute pool and the silo's identity.</summary>
    public static IServiceCollection AddGridGrains(this IServiceCollection services)
    {
        PayloadCodecs.AddTo(services);
        services.AddGrainDirectory(NoDirectory.Name, (_, _) => new NoDirectory());
        return services.AddSingleton<PlanCache>().AddSingleton<RecentFits>().AddSingleton<TaskServices>().AddSingleton<RunServices>();
    }
}
