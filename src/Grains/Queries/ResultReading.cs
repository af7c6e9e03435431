using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Grains.Tasks;
using Grid.Numerics.Combinations;
using Grid.Numerics.Studies;

namespace Grid.Grains.Queries;

/// <summary>Turns the keys of a run's manifest into the results that they name.</summary>
internal static class ResultReading
{
    /// <summary>Under this run's names, since another study may have stored the same combination under its own.</summary>
    public static async Task<Combined[]> ReadCombinedAsync(this RecentResults results, CombinationKey[] combinations)
    {
        var stored = await results.ReadAsync<Combined>([.. combinations.Select(combination => combination.Key)]);
        return
        [
            .. stored.Zip(combinations, (combined, entry) =>
                combined with
                {
                    Forecasts = combined.Forecasts with { Model = entry.Combination },
                }
            ),
        ];
    }

    /// <summary>The fits stored so far, read a model at a time.</summary>
    public static async Task<FitSummary[]> SummariseFitsAsync(this IResultStore store, FitKeys[] models)
    {
        var fits = new List<FitSummary>();
        foreach (var model in models)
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

    /// <summary>Adds the replications stored so far to each tally, a few at a time so that memory does not grow with their number.</summary>
    public static async Task<FitCounts> TallyReplicationsAsync(this IResultStore store, string[] replications, BootstrapTally[] tallies)
    {
        var counts = new FitCounts(0, 0, 0);
        foreach (var keys in replications.Chunk(50))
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

        return counts;
    }
}
