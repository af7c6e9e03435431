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

    /// <summary>Results that must be stored, in the order of their keys. Those that are not at hand are read, and not kept.</summary>
    public async Task<T[]> ReadAsync<T>(params string[] keys)
        where T : class
    {
        var known = Array.ConvertAll(keys, Find<T>);
        var read = new Queue<T>(await store.ReadAsync<T>([.. keys.Where((_, index) => known[index] is null)]));
        return Array.ConvertAll(known, result => result ?? read.Dequeue());
    }

    /// <summary>Gathers single forecasts, which must all be stored, into series.</summary>
    public async Task<ForecastSeries[]> SeriesAsync(SeriesKeys[] series)
    {
        string[] keys = [.. series.SelectMany(entry => entry.Keys)];
        var results = new Queue<ForecastResult>(keys.Zip(await ReadAsync<ForecastResult>(keys), Add));
        return Array.ConvertAll(series, entry => new ForecastSeries(
            entry.Model,
            entry.Horizon,
            entry.FirstOrigin,
            Array.ConvertAll(entry.Keys, _ => results.Dequeue().Curve)
        ));
    }

    /// <param name="size">About how many numbers it holds.</param>
    public T Add<T>(string key, T result, int size)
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
