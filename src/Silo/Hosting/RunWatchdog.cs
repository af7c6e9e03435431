using Grid.Grains.Contracts;
using Grid.Grains.Running;
using Grid.Grains.Storage;
using Microsoft.Extensions.Hosting;

namespace Grid.Silo.Hosting;

/// <summary>
/// Wakes the coordinator of any run that has stopped writing its progress. The store, not a silo, is the record of unfinished runs.
/// </summary>
internal sealed class RunWatchdog(IResultStore store, IGrainFactory grains) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Progress is compared with the last look, not with the time, since machines' clocks differ.
        var seen = new Dictionary<string, DateTime>();
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                var running = (await store.ListRunsAsync(RunState.Running)).Where(run => run.Owner is null).ToArray();
                foreach (var run in running.Where(run => seen.GetValueOrDefault(run.Name) == run.Updated))
                {
                    grains.GetGrain<IRunGrain>(run.Name).ResumeAsync().Ignore();
                }

                seen = running.ToDictionary(run => run.Name, run => run.Updated);
            }
            catch (Exception fault) when (fault is StoreException || Faults.IsTransient(fault))
            {
                // The next tick tries again.
            }
        }
    }
}
