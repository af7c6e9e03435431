using Grid.Grains.Contracts;
using Grid.Grains.Planning;
using Orleans.Concurrency;
using Orleans.GrainDirectory;

namespace Grid.Grains.Tasks;

[Reentrant]
[GrainDirectory(NoDirectory.Name)]
internal sealed class SiloGrain(SiloIdentity silo, SiloDuties duties, PlanCache plans) : Grain, ISiloGrain
{
    public Task<SiloReport> ReportAsync() =>
        Task.FromResult(new SiloReport(silo.Name, silo.Threads, duties.Runs(Duty.Computes), duties.Runs(Duty.Coordinates)));

    public Task PrepareAsync(string definitionKey) => plans.GetAsync(definitionKey).AsTask();
}
