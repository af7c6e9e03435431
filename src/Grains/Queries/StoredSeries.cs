using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Forecasting;

namespace Grid.Grains.Queries;

internal static class StoredSeries
{
    /// <summary>Gathers single stored forecasts into series.</summary>
    public static async Task<ForecastSeries[]> ReadSeriesAsync(this IResultStore store, SeriesKeys[] series)
    {
        var results = new Queue<ForecastResult>(await store.ReadAsync<ForecastResult>([.. series.SelectMany(keys => keys.Keys)]));
        return Array.ConvertAll(series, keys => new ForecastSeries(
            keys.Model,
            keys.Horizon,
            keys.FirstOrigin,
            Array.ConvertAll(keys.Keys, _ => results.Dequeue().Curve)
        ));
    }
}
