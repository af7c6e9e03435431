using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Orleans.Concurrency;

namespace Grid.Grains.Queries;

/// <summary>Holds a run's <see cref="RunTables"/> for as long as questions keep coming.</summary>
[Reentrant]
internal sealed class TableGrain(IResultStore store, RecentResults recent, IComputePool pool) : Grain, ITableGrain
{
    private RunTables Tables => field ??= new(this.GetPrimaryKeyString(), store, recent, pool);

    public Task<RunDefinition> DefinitionAsync() => Tables.DefinitionAsync();

    public Task<FitListing> FitsAsync(string model) => Tables.FitsAsync(model);

    public Task RequireForecastsAsync() => Tables.RequireForecastsAsync();

    public Task<ForecastSeries> SeriesAsync(string model, int horizon) => Tables.SeriesAsync(model, horizon);

    public Task<WeightListing> WeightsAsync(string combination, int horizon, int skipped) =>
        Tables.WeightsAsync(combination, horizon, skipped);

    public Task<OriginListing> OriginsAsync(int horizon) => Tables.OriginsAsync(horizon);

    public Task<TableListing> AccuracyAsync(TableQuery query) => Tables.AccuracyAsync(query);

    public Task<TestListing> TestsAsync(TestQuery query) => Tables.TestsAsync(query);

    public Task<VerdictListing> VerdictsAsync(TableQuery query) => Tables.VerdictsAsync(query);

    public Task<InSampleFit> InSampleAsync(InSampleQuery query) => Tables.InSampleAsync(query);

    public Task KeepAnswersAsync(string run) => Tables.KeepAnswersAsync(run);
}
