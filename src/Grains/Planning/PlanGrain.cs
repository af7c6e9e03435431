using Grid.Grains.Contracts;
using Grid.Grains.Tasks;
using Orleans.GrainDirectory;

namespace Grid.Grains.Planning;

[GrainDirectory(NoDirectory.Name)]
internal sealed class PlanGrain(PlanCache plans) : Grain, IPlanGrain
{
    public Task PrepareAsync() => plans.GetAsync(this.GetPrimaryKeyString());
}
