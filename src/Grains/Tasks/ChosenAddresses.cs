using System.Diagnostics.CodeAnalysis;
using Orleans.Runtime.GrainDirectory;

namespace Grid.Grains.Tasks;

/// <summary>
/// Takes the place of the cache that Orleans keeps in front of <see cref="NoDirectory"/>, and answers with the silo that the caller
/// chose. That spares each task the placement service, which costs as much as its activation. It remembers nothing: an old address
/// would send a task of a repeated run back to the silo that had it before, whichever silo has room now.
/// </summary>
internal sealed class ChosenAddresses : IGrainDirectoryCache
{
    /// <summary>Orleans looks an address up on the caller's thread, before the call returns. A request context would travel with every message.</summary>
    [ThreadStatic]
    private static GrainAddress? _chosen;

    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues => [];

    /// <summary>Holds for the next call to that grain from this thread.</summary>
    public static void Choose(GrainId grain, SiloAddress silo) => _chosen = new() { GrainId = grain, SiloAddress = silo };

    public void AddOrUpdate(GrainAddress value, int version) { }

    public bool Remove(GrainId key) => false;

    public bool Remove(GrainAddress key) => false;

    public void Clear() { }

    /// <summary>Orleans ignores the answer if that silo is dead, and then places the grain itself.</summary>
    public bool LookUp(GrainId key, [NotNullWhen(true)] out GrainAddress? result, out int version)
    {
        (result, version) = (_chosen?.GrainId == key ? _chosen : null, 0);
        _chosen = null;
        return result is not null;
    }
}
