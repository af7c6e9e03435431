using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Numerics.Combinations;
using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;
using Orleans.Concurrency;

namespace Grid.Grains.Queries;

/// <summary>A manifest's results never change, so whatever this grain has read it may keep.</summary>
[Reentrant]
internal sealed class TableGrain(IResultStore store, IComputePool pool) : Grain, ITableGrain
{
    private RunManifest? _manifest;
    private RunDefinition? _definition;
    private ForecastSeries[]? _forecasts;
    private StudyWindows? _windows;

    public async Task<RunDefinition> DefinitionAsync() =>
        _definition ??= (await store.ReadAsync<RunDefinition>((await ManifestAsync()).DefinitionKey))[0];

    public async Task<FitListing> FitsAsync()
    {
        var fits = new List<FitSummary>();
        foreach (var model in (await ManifestAsync()).Fits)
        {
            var stored = await store.GetAsync(model.Keys);
            foreach (var (index, key) in model.Keys.Index().Where(entry => stored.ContainsKey(entry.Item)))
            {
                var (fit, seconds) = Payload.Unpack<FitResult>(stored[key]);
                fits.Add(
                    new(
                        model.Model,
                        model.Horizon,
                        model.FirstWindowEnd + index,
                        fit.Status,
                        fit.Reason,
                        fit.Iterations,
                        fit.LogLikelihood,
                        seconds
                    )
                );
            }
        }

        return new([.. fits]);
    }

    public async Task<ForecastListing> ForecastsAsync()
    {
        if (_forecasts is null)
        {
            var combined = (await WeightsAsync()).Combinations;
            _forecasts =
            [
                .. await store.ReadSeriesAsync((await ManifestAsync()).Forecasts),
                .. combined.Select(combination => combination.Forecasts),
            ];
        }

        return new(_forecasts);
    }

    public async Task<WeightListing> WeightsAsync()
    {
        var manifest = await CompleteManifestAsync();
        var stored = await store.ReadAsync<Combined>([.. manifest.Combinations.Select(combination => combination.Key)]);

        // Another study may have stored the same combination under another name.
        return new([
            .. stored.Zip(manifest.Combinations, (combined, entry) =>
                combined with
                {
                    Forecasts = combined.Forecasts with { Model = entry.Combination },
                }
            ),
        ]);
    }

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
        var cells = await Task.WhenAll(
            horizons.Select(horizon =>
                Task.Run(() =>
                {
                    var tests = new ForecastTests(
                        horizon.Series,
                        horizon.Benchmark,
                        definition.Actual(),
                        query.Table.Targets,
                        query.Settings,
                        definition.Study.Seed
                    );
                    return query.Tests.SelectMany(tests.Run).ToArray();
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
        var task = FitTask.For(
            definition.Study.Models.First(model => model.Name == query.Model).Spec with
            {
                Window = null,
            },
            query.WindowEnd,
            1
        );
        return (
            await pool.RunAsync(
                this.GetPrimaryKeyString(),
                scheduler => new StudyFitter(windows, scheduler).DescribeAsync(task),
                CancellationToken.None
            )
        ).Value;
    }

    /// <summary>From the replications stored so far, a few at a time. Null if the bootstrap did not cover the query's period or benchmark.</summary>
    private async Task<TestListing?> BootstrapAsync(Study study, TableQuery query)
    {
        if (study.Replications == 0 || !study.Periods().Contains(query.Targets) || (query.Benchmark ?? study.Benchmark) != study.Benchmark)
        {
            return null;
        }

        var tallies = Array.ConvertAll((await AccuracyAsync(query)).Tables, table => new BootstrapTally(study, query.Targets, table));
        var counts = new FitCounts(0, 0, 0);
        foreach (var keys in (await ManifestAsync()).Replications.Chunk(50))
        {
            foreach (var replication in (await store.GetAsync(keys)).Values.Select(Payload.Unpack<Replication>))
            {
                Array.ForEach(tallies, tally => tally.Add(replication));
                counts = new(
                    counts.Fits + replication.Fits,
                    counts.Unconverged + replication.Unconverged,
                    counts.Failed + replication.Failed
                );
            }
        }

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

    private async Task<RunManifest> ManifestAsync() => _manifest ??= (await store.ReadAsync<RunManifest>(this.GetPrimaryKeyString()))[0];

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
