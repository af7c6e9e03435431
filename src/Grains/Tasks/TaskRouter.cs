using System.Collections.Concurrent;

namespace Grid.Grains.Tasks;

/// <summary>References to the grains of <see cref="NoDirectory"/>, on a silo of the caller's choice.</summary>
internal sealed class TaskRouter(IGrainFactory grains)
{
    /// <summary>Orleans would work out an interface's name and grain type anew for every reference.</summary>
    private readonly ConcurrentDictionary<Type, GrainReference> _patterns = [];

    /// <summary>The choice of silo holds for one call, which must follow at once.</summary>
    public TGrain On<TGrain>(SiloAddress silo, string key)
        where TGrain : IGrainWithStringKey
    {
        var pattern = _patterns.GetOrAdd(typeof(TGrain), static (type, grains) => (GrainReference)grains.GetGrain(type, "any"), grains);
        var grain = GrainId.Create(pattern.GrainId.Type, key);
        ChosenAddresses.Choose(grain, silo);
        return (TGrain)grains.GetGrain(grain, pattern.InterfaceType);
    }
}
