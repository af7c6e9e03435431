using Grid.Grains.Planning;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Microsoft.Extensions.Logging;

namespace Grid.Grains.Running;

/// <summary>What a run needs of its silo.</summary>
internal sealed record RunServices(
    IResultStore Store,
    PlanCache Plans,
    IGrainFactory Grains,
    IClusterMembershipService Membership,
    SiloIdentity Silo,
    SiloDuties Duties,
    ILogger<RunServices> Logger
)
{
    public SiloAddress[] ActiveSilos =>
        [
            .. Membership
                .CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
                .Select(member => member.SiloAddress),
        ];
}
