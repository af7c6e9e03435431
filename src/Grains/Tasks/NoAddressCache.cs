using System.Diagnostics.CodeAnalysis;
using Orleans.Runtime.GrainDirectory;

namespace Grid.Grains.Tasks;

/// <summary>
/// The cache in front of <see cref="NoDirectory"/>, which remembers nothing. A cached address goes before a placement hint,
/// and would send a repeated task back to the silo that had it before, whichever silo has room now.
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
