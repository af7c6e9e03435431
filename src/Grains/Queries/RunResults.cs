using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Numerics.Combinations;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Grains.Queries;

/// <summary>
/// Reads the results that a run's manifest names, a series at a time. They never change, so the forecasts are kept once read;
/// the limit on a run's size bounds them.
/// </summary>
internal sealed class RunResults(string manifestKey, IResultStore store, RecentResults recent)
{
    private readonly Memo _memo = new();

    /// <summary>Weights are larger than forecasts and are asked for in turn, so only the last are kept.</summary>
    private Tuple<string, Combined>? _lastWeighed;

    public Task<RunDefinition> DefinitionAsync() =>
        _memo.GetAsync(null, async () => (await store.ReadAsync<RunDefinition>((await ManifestAsync()).DefinitionKey))[0]);

    public async Task<YieldPanel> ActualAsync() => (await StepsAsync()).Actual;

    /// <summary>The manifest, once every forecast that it names is stored.</summary>
    public Task<RunManifest> CompleteManifestAsync() =>
        _memo.GetAsync("complete", async () =>
        {
            var manifest = await ManifestAsync();
            var keys = manifest.Forecasts.SelectMany(series => series.Keys).ToHashSet();
            keys.UnionWith(manifest.Combinations.Select(combination => combination.Key));
            var missing = (await store.FindAsync([.. keys])).Count(status => status is null);
            return missing == 0
                ? manifest
                : throw new RefusedException(
                    $"The run is unfinished: {missing} of its {keys.Count} forecasts are missing. "
                        + "Wait for it, or repeat its `grid run` command to finish it."
                );
        });

    /// <summary>Every query gets a model's or a combination's forecasts from here.</summary>
    public Task<ForecastSeries> SeriesAsync(string name, int horizon) =>
        _memo.GetAsync((name, horizon), async () =>
        {
            var manifest = await CompleteManifestAsync();
            var series = Array.Find(manifest.Forecasts, keys => keys.Model == name && keys.Horizon == horizon) is { } model
                ? (await recent.SeriesAsync([model]))[0]
                : (await store.ReadAsync<Combined>(KeyOf(manifest, name, horizon)))[0].Forecasts;

            // Another study may have stored the same combination under its own name.
            return (await StepsAsync()).Finish(series with { Model = name });
        });

    /// <summary>The models' series and then the combinations', without the forecasts that do not count in tables.</summary>
    public async Task<ForecastSeries[]> CountedAsync(int horizon)
    {
        var (study, counted) = ((await DefinitionAsync()).Study, new List<ForecastSeries>());
        foreach (var name in study.Names())
        {
            counted.Add(study.Counted(await SeriesAsync(name, horizon)));
        }

        return [.. counted];
    }

    /// <summary>By origin, maturity and member.</summary>
    public async Task<double[][]?[]> WeightsAsync(string combination, int horizon)
    {
        var (key, weighed) = (KeyOf(await CompleteManifestAsync(), combination, horizon), _lastWeighed);
        if (weighed?.Item1 != key)
        {
            _lastWeighed = weighed = new(key, (await store.ReadAsync<Combined>(key))[0]);
        }

        return weighed.Item2.Weights;
    }

    /// <summary>Those stored so far.</summary>
    public async Task<FitSummary[]> FitsAsync(string name)
    {
        var fits = new List<FitSummary>();
        foreach (var model in (await ManifestAsync()).Fits.Where(keys => keys.Model == name))
        {
            var stored = await store.GetAsync(model.Keys);
            foreach (var (index, key) in model.Keys.Index().Where(entry => stored.ContainsKey(entry.Item)))
            {
                var (fit, seconds) = Payload.Unpack<FitResult>(stored[key]);
                var end = model.FirstWindowEnd + index;
                fits.Add(new(model.Model, model.Horizon, end, fit.Status, fit.Reason, fit.Iterations, fit.LogLikelihood, seconds));
            }
        }

        return [.. fits];
    }

    /// <summary>Those stored so far, read a few at a time so that memory does not grow with their number.</summary>
    public async IAsyncEnumerable<Replication> ReplicationsAsync()
    {
        foreach (var keys in (await ManifestAsync()).Replications.Chunk(50))
        {
            foreach (var payload in (await store.GetAsync(keys)).Values)
            {
                yield return Payload.Unpack<Replication>(payload);
            }
        }
    }

    private static string KeyOf(RunManifest manifest, string combination, int horizon) =>
        manifest.Combinations.First(key => key.Combination == combination && key.Horizon == horizon).Key;

    private Task<ForecastSteps> StepsAsync() =>
        _memo.GetAsync(null, async () =>
        {
            var definition = await DefinitionAsync();
            return new ForecastSteps(definition.Study, definition.Yields);
        });

    private Task<RunManifest> ManifestAsync() => _memo.GetAsync(null, async () => (await store.ReadAsync<RunManifest>(manifestKey))[0]);
}
