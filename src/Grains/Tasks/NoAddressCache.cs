using System.Diagnostics.CodeAnalysis;
using Orleans.Runtime.GrainDirectory;

namespace Grid.Grains.Tasks;

/// <summary>
/// Takes the place of the cache that Orleans keeps in front of <see cref="NoDirectory"/>. A remembered address would send
/// a task of a repeated run back to the silo that had it before, whichever silo has room now.
/// </summary>
internal sealed class NoAddressCache : IGrainDirectoryCache
{
    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues => [];

    public void AddOrUpdate(GrainAddress value, int version) { }

    public bool Remove(GrainId key) => false;

    public bool Remove(GrainAddress key) => false;

    public void Clear() { }

    public bool LookUp(GrainId key, [NotNullWhen(true)] out GrainAddress? result, out int version)
    {
        (result, version) = (null, 0);
        return false;
    }
}
