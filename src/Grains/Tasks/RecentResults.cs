using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;

namespace Grid.Grains.Tasks;

/// <summary>
/// The results that a process has lately made or read, for the tasks and queries that build on them. An anchor starts eleven
/// other fits, and a model's forecasts enter many combinations and the tables.
/// </summary>
internal sealed class RecentResults(IResultStore store)
{
    /// <summary>In stored bytes.</summary>
    private const int Capacity = 32 << 20;

    private readonly Dictionary<string, object> _results = [];
    private readonly Queue<(string Key, int Bytes)> _oldestFirst = new();
    private int _bytes;

    /// <param name="bytes">The length of its payload.</param>
    public void Add(string key, object result, int bytes)
    {
        lock (_results)
        {
            if (_results.TryAdd(key, result))
            {
                _oldestFirst.Enqueue((key, bytes));
                _bytes += bytes;
            }

            while (_bytes > Capacity)
            {
                var oldest = _oldestFirst.Dequeue();
                _results.Remove(oldest.Key);
                _bytes -= oldest.Bytes;
            }
        }
    }

    public T? Find<T>(string key)
        where T : class
    {
        lock (_results)
        {
            return (T?)_results.GetValueOrDefault(key);
        }
    }

    /// <summary>Results that must be stored, in the order of their keys.</summary>
    public async Task<T[]> ReadAsync<T>(params string[] keys)
        where T : class
    {
        var results = Array.ConvertAll(keys, Find<T>);
        var missing = Enumerable.Range(0, keys.Length).Where(index => results[index] is null).ToArray();
        var payloads = await store.RequireAsync(Array.ConvertAll(missing, index => keys[index]));
        foreach (var (index, payload) in missing.Zip(payloads))
        {
            var result = results[index] = Payload.Unpack<T>(payload);
            Add(keys[index], result, payload.Length);
        }

        return results!;
    }

    public async Task<ModelFit> FitAsync(string key) => (Find<FitResult>(key) ?? (await ReadAsync<FitResult>(key))[0]).Fit;

    /// <summary>Gathers single forecasts, which must all be stored, into series.</summary>
    public async Task<ForecastSeries[]> SeriesAsync(SeriesKeys[] series)
    {
        var gathered = new List<ForecastSeries>();
        foreach (var entry in series)
        {
            var forecasts = await ReadAsync<ForecastResult>(entry.Keys);
            gathered.Add(new(entry.Model, entry.Horizon, entry.FirstOrigin, Array.ConvertAll(forecasts, forecast => forecast.Curve)));
        }

        return [.. gathered];
    }
}
