using System.Diagnostics.CodeAnalysis;
using Orleans.Runtime.GrainDirectory;

namespace Grid.Grains.Tasks;

/// <summary>
/// The cache in front of <see cref="NoDirectory"/>, which remembers nothing, since a task is called once. It only saves work:
/// every batch has a new key, so no cached address could send one to another silo than was chosen.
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
