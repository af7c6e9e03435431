using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Combinations;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;

namespace Grid.Grains.Queries;

/// <summary>A manifest's results never change, so whatever this grain has read it may keep.</summary>
internal sealed class TableGrain(IResultStore store) : Grain, ITableGrain
{
    private RunManifest? _manifest;
    private RunDefinition? _definition;
    private ForecastSeries[]? _forecasts;

    public async Task<RunDefinition> DefinitionAsync() => _definition ??= (await store.ReadAsync<RunDefinition>((await ManifestAsync()).DefinitionKey))[0];

    public async Task<FitListing> FitsAsync()
    {
        var fits = new List<FitSummary>();
        foreach (var model in (await ManifestAsync()).Fits)
        {
            var stored = await store.GetAsync(model.Keys);
            foreach (var (index, key) in model.Keys.Index().Where(entry => stored.ContainsKey(entry.Item)))
            {
                var (fit, seconds) = Payload.Unpack<FitResult>(stored[key]);
                fits.Add(new(model.Model, model.FirstWindowEnd + index, fit.Status, fit.Reason, fit.Iterations, fit.LogLikelihood, seconds));
            }
        }

        return new([.. fits]);
    }

    public async Task<ForecastListing> ForecastsAsync()
    {
        if (_forecasts is null)
        {
            var combined = (await WeightsAsync()).Combinations;
            _forecasts = [.. await store.ReadSeriesAsync((await ManifestAsync()).Forecasts), .. combined.Select(combination => combination.Forecasts)];
        }

        return new(_forecasts);
    }

    public async Task<WeightListing> WeightsAsync()
    {
        var manifest = await CompleteManifestAsync();
        var stored = await store.ReadAsync<Combined>([.. manifest.Combinations.Select(combination => combination.Key)]);

        // Another study may have stored the same combination under another name.
        return new([.. stored.Zip(manifest.Combinations, (combined, entry) => combined with { Forecasts = combined.Forecasts with { Model = entry.Combination } })]);
    }

    public async Task<TableListing> AccuracyAsync(TableQuery query)
    {
        var (definition, all) = (await DefinitionAsync(), (await ForecastsAsync()).Series);
        var horizons = query.Horizons.Length > 0 ? query.Horizons : definition.Study.Horizons;
        return new(await Task.Run(() => Array.ConvertAll(horizons, horizon =>
        {
            var series = Array.FindAll(all, model => model.Horizon == horizon);
            var benchmark = series.First(model => model.Model == (query.Benchmark ?? definition.Study.Benchmark));
            return Accuracy.Tabulate(series, benchmark, definition.Yields, query.Targets);
        })));
    }

    private async Task<RunManifest> ManifestAsync() => _manifest ??= (await store.ReadAsync<RunManifest>(this.GetPrimaryKeyString()))[0];

    private async Task<RunManifest> CompleteManifestAsync()
    {
        var manifest = await ManifestAsync();
        var keys = manifest.Forecasts.SelectMany(series => series.Keys).Concat(manifest.Combinations.Select(combination => combination.Key)).ToHashSet();
        var stored = (await store.FindAsync(keys)).Count;
        return stored == keys.Count
            ? manifest
            : throw new RefusedException(
                $"The run is unfinished: {keys.Count - stored} of its {keys.Count} forecasts are missing. Wait for it, or repeat its `grid run` command to finish it.");
    }
}
