using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Grid.Silo.Membership;

/// <summary>
/// Logs silos as they come and go, and restores the list of members if Redis has restarted without it.
/// Orleans would run on from memory, but could then neither declare a silo dead nor let one join.
/// </summary>
internal sealed partial class MembershipWatchdog(IMembershipTable table, ILocalSiloDetails self, ILogger<MembershipWatchdog> logger)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        MembershipTableData? known = null;
        using var timer = new PeriodicTimer(Interval);
        do
        {
            try
            {
                await table.InitializeMembershipTableAsync(tryInitTableVersion: true, stoppingToken);
                var current = await table.ReadAllAsync(stoppingToken);
                if (known is not null && current.Version.Version < known.Version.Version)
                {
                    await RestoreAsync(known, current, stoppingToken);
                    continue;
                }

                foreach (
                    var entry in Entries(current)
                        .Where(entry =>
                            entry.Status != known?.TryGet(entry.SiloAddress)?.Item1.Status
                            && (known is not null || entry.Status == SiloStatus.Active)
                        )
                )
                {
                    LogStatus(entry.SiloAddress.Endpoint, entry.Status);
                }

                known = current;
            }
            catch (Exception) when (!stoppingToken.IsCancellationRequested)
            {
                // Redis is away, or another silo is restoring the list at this moment. The next tick tries again.
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static IEnumerable<MembershipEntry> Entries(MembershipTableData data) => data.Members.Select(member => member.Item1);

    /// <summary>Silos ignore a list older than the one they hold, so the version must end above the last that was seen.</summary>
    private async Task RestoreAsync(MembershipTableData known, MembershipTableData current, CancellationToken cancellation)
    {
        LogRestore();
        while (current.Version.Version <= known.Version.Version + known.Members.Count)
        {
            var missing = Entries(known)
                .FirstOrDefault(entry => entry.Status == SiloStatus.Active && current.TryGet(entry.SiloAddress) is null);
            var own = current.TryGet(self.SiloAddress);
            _ =
                missing is not null ? await table.InsertRowAsync(missing, current.Version.Next(), cancellation)
                : own is not null ? await table.UpdateRowAsync(own.Item1, own.Item2, current.Version.Next(), cancellation)
                : throw new InvalidOperationException("This silo is no member.");
            current = await table.ReadAllAsync(cancellation);
        }
    }

    [LoggerMessage(LogLevel.Information, "Silo {Silo} is {Status}")]
    private partial void LogStatus(System.Net.IPEndPoint silo, SiloStatus status);

    [LoggerMessage(LogLevel.Warning, "Redis has lost the list of silos; restoring it")]
    private partial void LogRestore();
}
