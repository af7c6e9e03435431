using Grid.Grains.Contracts;
using Orleans.Runtime.Placement;

namespace Grid.Grains.Tasks;

/// <summary>Calls the grains of <see cref="NoDirectory"/> on a silo of the caller's choice, by Orleans' placement hint.</summary>
internal static class TaskRouter
{
    /// <summary>If that silo has gone, Orleans chooses another. The hint does not outlive this method.</summary>
    public static async Task<T> OnAsync<T>(SiloAddress silo, Func<Task<T>> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        return await call();
    }

    public static Task<SiloReport> ReportAsync(this IGrainFactory grains, SiloAddress silo) =>
        OnAsync(silo, grains.GetGrain<ISiloGrain>(silo.ToParsableString()).ReportAsync);

    public static async Task OnAsync(SiloAddress silo, Func<Task> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        await call();
    }
}
