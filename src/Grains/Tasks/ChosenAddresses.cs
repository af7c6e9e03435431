using System.Diagnostics.CodeAnalysis;
using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Placement;

namespace Grid.Grains.Tasks;

/// <summary>
/// Takes the place of the cache that Orleans keeps in front of <see cref="NoDirectory"/>, and answers with the silo that the caller
/// chose. That spares each task the placement service, which costs as much as its activation. It remembers nothing: an old address
/// would send a task of a repeated run back to the silo that had it before, whichever silo has room now.
/// </summary>
internal sealed class ChosenAddresses : IGrainDirectoryCache
{
    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues => [];

    public void AddOrUpdate(GrainAddress value, int version) { }

    public bool Remove(GrainId key) => false;

    public bool Remove(GrainAddress key) => false;

    public void Clear() { }

    /// <summary>Orleans ignores the answer if that silo is dead, and then places the grain itself.</summary>
    public bool LookUp(GrainId key, [NotNullWhen(true)] out GrainAddress? result, out int version)
    {
        version = 0;
        result = RequestContext.Get(IPlacementDirector.PlacementHintKey) is SiloAddress silo
            ? new() { GrainId = key, SiloAddress = silo }
            : null;
        return result is not null;
    }
}
