using Grid.Grains.Contracts;
using Grid.Grains.Queries;
using Grid.Grains.Storage;
using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;

namespace Grid.Grains.Tasks;

/// <summary>
/// The results that a silo has lately made or read, for the tasks that build on them. An anchor starts eleven other fits,
/// and a model's forecasts enter many combinations.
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

    /// <summary>A series whose forecasts must all be stored.</summary>
    public async Task<ForecastSeries> SeriesAsync(SeriesKeys keys)
    {
        var key = Payload.Key(string.Join(' ', keys.Keys));
        if (Find<CurveForecast?[]>(key) is not { } curves)
        {
            curves = (await store.ReadSeriesAsync([keys]))[0].Curves;
            Add(key, curves, curves.Sum(curve => 12 + 2 * (curve?.Yields.Length ?? 0)));
        }

        return new(keys.Model, keys.Horizon, keys.FirstOrigin, curves);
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
