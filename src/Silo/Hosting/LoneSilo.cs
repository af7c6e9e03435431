using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Statistics;
using Polly;
using Polly.Registry;

namespace Grid.Silo.Hosting;

/// <summary>The silo inside a command. By itself it has no use for a ring, a cache of addresses, load reports or retries, and starts sooner without them.</summary>
internal static class LoneSilo
{
    public static void Configure(ISiloBuilder silo) =>
        silo.UseLocalhostClustering(GridConnection.FreePort(), gatewayPort: 0, serviceId: "grid", clusterId: Guid.NewGuid().ToString("N"))
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromMinutes(30))
            .Configure<ConsistentRingOptions>(options => options.UseVirtualBucketsConsistentRing = false)
            .Configure<GrainDirectoryOptions>(options => options.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.None)
            .Configure<DeploymentLoadPublisherOptions>(options => options.DeploymentLoadPublisherRefreshTime = TimeSpan.Zero)
            .ConfigureServices(services =>
                services
                    .AddSingleton<PlacementStrategy, PreferLocalPlacement>()
                    .AddSingleton<ResiliencePipelineProvider<string>, NoRetries>()
                    .AddSingleton<IEnvironmentStatisticsProvider, NoStatistics>()
            );

    private sealed class NoRetries : ResiliencePipelineProvider<string>
    {
        public override bool TryGetPipeline(string key, out ResiliencePipeline pipeline) =>
            (pipeline = ResiliencePipeline.Empty) is not null;

        public override bool TryGetPipeline<T>(string key, out ResiliencePipeline<T> pipeline) =>
            (pipeline = ResiliencePipeline<T>.Empty) is not null;
    }

    private sealed class NoStatistics : IEnvironmentStatisticsProvider
    {
        public EnvironmentStatistics GetEnvironmentStatistics() => default;
    }
}
