using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;

namespace Grid.Grains.Tasks;

/// <summary>
/// The results that a silo has lately made or read, for the tasks that build on them. An anchor starts eleven other fits,
/// and a model's forecasts enter many combinations and the tables.
/// </summary>
internal sealed class RecentResults(IResultStore store)
{
    /// <summary>In numbers of a result, about 30 MB.</summary>
    private const int Capacity = 4_000_000;

    private readonly Dictionary<string, object> _results = [];
    private readonly Queue<(string Key, int Size)> _oldestFirst = new();
    private int _size;

    public ModelFit Add(string key, ModelFit fit) =>
        Add(
            key,
            fit,
            500
                + fit.Summits.Sum(summit => summit.InverseCurvature.Length)
                + fit.Outlooks.Sum(outlook => 20 + 3 * (outlook?.Transition.Length ?? 0))
        );

    public ForecastResult Add(string key, ForecastResult forecast) => Add(key, forecast, 30 + 2 * (forecast.Curve?.Yields.Length ?? 0));

    public T? Find<T>(string key)
        where T : class
    {
        lock (_results)
        {
            return (T?)_results.GetValueOrDefault(key);
        }
    }

    /// <summary>A fit that must be stored.</summary>
    public async Task<ModelFit> FitAsync(string key) => Find<ModelFit>(key) ?? Add(key, (await store.ReadAsync<FitResult>(key))[0].Fit);

    /// <summary>Gathers single forecasts, which must all be stored, into series.</summary>
    public async Task<ForecastSeries[]> SeriesAsync(SeriesKeys[] series)
    {
        var known = Array.ConvertAll(series, keys => Array.ConvertAll(keys.Keys, Find<ForecastResult>));
        var missing = series.Zip(known).SelectMany(pair => pair.First.Keys.Where((_, origin) => pair.Second[origin] is null)).ToArray();
        var read = new Queue<ForecastResult>(missing.Zip(await store.ReadAsync<ForecastResult>(missing), Add));
        return
        [
            .. series.Zip(known, (keys, results) =>
                new ForecastSeries(
                    keys.Model,
                    keys.Horizon,
                    keys.FirstOrigin,
                    Array.ConvertAll(results, result => (result ?? read.Dequeue()).Curve)
                )
            ),
        ];
    }

    private T Add<T>(string key, T result, int size)
        where T : class
    {
        lock (_results)
        {
            if (_results.TryAdd(key, result))
            {
                _oldestFirst.Enqueue((key, size));
                _size += size;
            }

            while (_size > Capacity)
            {
                var oldest = _oldestFirst.Dequeue();
                _results.Remove(oldest.Key);
                _size -= oldest.Size;
            }

            return result;
        }
    }
}
