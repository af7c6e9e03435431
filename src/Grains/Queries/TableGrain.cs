using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;
using Orleans.Concurrency;

namespace Grid.Grains.Queries;

/// <summary>A manifest's results never change, so whatever this grain has read it may keep.</summary>
[Reentrant]
internal sealed class TableGrain(IResultStore store, RecentResults recent, IComputePool pool) : Grain, ITableGrain
{
    private RunManifest? _manifest;
    private RunDefinition? _definition;
    private ForecastSeries[]? _forecasts;
    private StudyWindows? _windows;

    public async Task<RunDefinition> DefinitionAsync() =>
        _definition ??= (await recent.ReadAsync<RunDefinition>((await ManifestAsync()).DefinitionKey))[0];

    public async Task<FitListing> FitsAsync() => new(await store.SummariseFitsAsync((await ManifestAsync()).Fits));

    public async Task<ForecastListing> ForecastsAsync()
    {
        if (_forecasts is null)
        {
            var combined = (await WeightsAsync()).Combinations;
            _forecasts =
            [
                .. await recent.SeriesAsync((await ManifestAsync()).Forecasts),
                .. combined.Select(combination => combination.Forecasts),
            ];
        }

        return new(_forecasts);
    }

    public async Task<WeightListing> WeightsAsync() => new(await recent.ReadCombinedAsync((await CompleteManifestAsync()).Combinations));

    public async Task<TableListing> AccuracyAsync(TableQuery query)
    {
        var (actual, horizons) = ((await DefinitionAsync()).Actual(), await ByHorizonAsync(query));
        return new(
            await Task.Run(() =>
                Array.ConvertAll(horizons, horizon => Accuracy.Tabulate(horizon.Series, horizon.Benchmark, actual, query.Targets))
            )
        );
    }

    public async Task<TestListing> TestsAsync(TestQuery query)
    {
        var (definition, horizons) = (await DefinitionAsync(), await ByHorizonAsync(query.Table));
        var actual = definition.Actual();
        var cells = await Task.WhenAll(
            horizons.Select(horizon =>
                Task.Run(() =>
                {
                    var tests = new ForecastTests(
                        horizon.Series,
                        horizon.Benchmark,
                        actual,
                        query.Table.Targets,
                        query.Settings,
                        definition.Study.Seed
                    );
                    return query.Tests.Where(test => test != AccuracyTest.Bootstrap).SelectMany(tests.Run).ToArray();
                })
            )
        );
        var bootstrap = query.Tests.Contains(AccuracyTest.Bootstrap) ? await BootstrapAsync(definition.Study, query.Table) : null;
        return new(
            [.. cells.SelectMany(column => column).Concat(bootstrap?.Cells ?? []).OrderBy(cell => cell.Test)],
            bootstrap?.Replicated ?? new(0, 0, 0)
        );
    }

    public async Task<InSampleFit> InSampleAsync(InSampleQuery query)
    {
        var definition = await DefinitionAsync();
        var windows = _windows ??= definition.Windows();
        var task = FitTask.InSample(definition.Study.Models.First(model => model.Name == query.Model).Spec, query.WindowEnd);
        return (
            await pool.RunAsync(
                this.GetPrimaryKeyString(),
                scheduler => new StudyFitter(windows, scheduler).DescribeAsync(task),
                CancellationToken.None
            )
        ).Value;
    }

    /// <summary>From the replications stored so far. Null if the bootstrap did not cover the query's period or benchmark.</summary>
    private async Task<TestListing?> BootstrapAsync(Study study, TableQuery query)
    {
        if (study.Replications == 0 || !study.Periods().Contains(query.Targets) || (query.Benchmark ?? study.Benchmark) != study.Benchmark)
        {
            return null;
        }

        var tallies = Array.ConvertAll((await AccuracyAsync(query)).Tables, table => new BootstrapTally(study, query.Targets, table));
        var counts = await store.TallyReplicationsAsync((await ManifestAsync()).Replications, tallies);
        return counts.Fits == 0 ? null : new([.. tallies.SelectMany(tally => tally.Cells)], counts);
    }

    private async Task<(ForecastSeries[] Series, ForecastSeries Benchmark)[]> ByHorizonAsync(TableQuery query)
    {
        var study = (await DefinitionAsync()).Study;
        var counted = (await ForecastsAsync()).Series.Select(study.Counted).ToLookup(series => series.Horizon);
        return Array.ConvertAll(query.Horizons.Length > 0 ? query.Horizons : study.Horizons, horizon =>
            (counted[horizon].ToArray(), counted[horizon].First(model => model.Model == (query.Benchmark ?? study.Benchmark)))
        );
    }

    private async Task<RunManifest> ManifestAsync() => _manifest ??= (await recent.ReadAsync<RunManifest>(this.GetPrimaryKeyString()))[0];

    private async Task<RunManifest> CompleteManifestAsync()
    {
        var manifest = await ManifestAsync();
        var keys = manifest
            .Forecasts.SelectMany(series => series.Keys)
            .Concat(manifest.Combinations.Select(combination => combination.Key))
            .ToHashSet();
        var stored = (await store.FindAsync(keys)).Count;
        return stored == keys.Count
            ? manifest
            : throw new RefusedException(
                $"The run is unfinished: {keys.Count - stored} of its {keys.Count} forecasts are missing. Wait for it, or repeat its `grid run` command to finish it."
            );
    }
}
