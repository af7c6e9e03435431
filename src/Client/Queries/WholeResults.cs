using Grid.Grains.Contracts;
using Grid.Numerics.Combinations;
using Grid.Numerics.Forecasting;

namespace Grid.Client.Queries;

/// <summary>All of a run's forecasts or weights at once.</summary>
internal static class WholeResults
{
    public static async Task<(ForecastSeries[] Series, int Count)> ForecastsAsync(this IRunTables tables)
    {
        var study = (await tables.DefinitionAsync()).Study;
        var series = await Task.WhenAll(study.Names().SelectMany(_ => study.Horizons, tables.SeriesAsync));
        return (series, series.Length);
    }

    public static async Task<(Combined[] Combinations, int Count)> WeightsAsync(this IRunTables tables)
    {
        var study = (await tables.DefinitionAsync()).Study;
        var all = new List<Combined>();
        foreach (var (name, horizon) in study.Combinations.SelectMany(_ => study.Horizons, (spec, horizon) => (spec.Name, horizon)))
        {
            var (series, weights) = (await tables.SeriesAsync(name, horizon), new List<double[][]?>());
            while (weights.Count < series.Curves.Length)
            {
                weights.AddRange((await tables.WeightsAsync(name, horizon, weights.Count)).Weights);
            }

            all.Add(new(series, [.. weights]));
        }

        return ([.. all], all.Count);
    }
}
