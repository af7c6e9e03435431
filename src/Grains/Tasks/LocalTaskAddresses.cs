using System.Diagnostics.CodeAnalysis;
using Orleans.Metadata;
using Orleans.Runtime.GrainDirectory;

namespace Grid.Grains.Tasks;

/// <summary>
/// The cache in front of <see cref="NoDirectory"/>. It remembers nothing, and answers that a task's grain is on this silo, which
/// spares each task Orleans' placement. That only saves work: placement would choose this silo too.
/// </summary>
internal sealed class LocalTaskAddresses(ILocalSiloDetails silo, GrainTypeResolver types) : IGrainDirectoryCache
{
    private readonly GrainType[] _tasks = Array.ConvertAll(
        [typeof(FitGrain), typeof(EstimationGrain), typeof(CombinationGrain), typeof(ReplicationGrain)],
        types.GetGrainType
    );

    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues => [];

    public void AddOrUpdate(GrainAddress value, int version) { }

    public bool Remove(GrainId key) => false;

    public bool Remove(GrainAddress key) => false;

    public void Clear() { }

    public bool LookUp(GrainId key, [NotNullWhen(true)] out GrainAddress? result, out int version)
    {
        result = _tasks.AsSpan().Contains(key.Type) ? new() { GrainId = key, SiloAddress = silo.SiloAddress } : null;
        version = 0;
        return result is not null;
    }
}
