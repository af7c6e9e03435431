using Grid.Client.Commands;
using Grid.Client.Queries;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Combinations;
using Grid.Numerics.Panels;
using Grid.Silo.Stores;

namespace Grid.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed class LargeRunTests(SharedCluster shared) : IClassFixture<SharedCluster>
{
    private const int Maturities = 400;

    /// <summary>6.5 million forecasts with their bands are 117 MB, and Orleans ends a connection at a message of 100 MiB.</summary>
    [Fact]
    public async Task A_run_too_large_for_one_message_answers_queries()
    {
        var client = (await shared.WithSilosAsync(1)).Client;
        _ = (await client.GridAsync("run", Study(client, "horizons = [1, 2, 3, 4, 5, 6]"), "--detach")).Text;
        _ = (await client.GridAsync("status", "large", "--watch")).Text;
        var gains = await client.RowsAsync("cspe", "large", "--models", "W25", "--horizon", "6");
        Assert.Equal(541, gains.Count);
    }

    [Fact]
    public async Task Weights_that_come_in_pieces_equal_the_stored_ones()
    {
        using var workspace = new Workspace();
        const string Mix =
            "combination = [{ name = 'MIX', members = ['W24', 'W25', 'W26', 'W27', 'W28'], weights = 'inverse-rmspe', window = 2 }]";
        await workspace.RowsAsync("run", Study(workspace, $"horizons = [1]\n{Mix}"));
        var store = await ResultStores.OpenAsync(workspace.Variables["GRID_STORE"]);
        await using var session = new StoreSession(store, default);
        var query = await session.QueryAsync("large");
        var key = (await store.ReadAsync<RunManifest>(query.Run.ManifestKey))[0].Combinations[0].Key;
        var stored = (await store.ReadAsync<Combined>(key))[0].Weights;

        Assert.InRange((await query.AskAsync(tables => tables.WeightsAsync("MIX", 1, 0))).Weights.Length, 1, stored.Length - 1);
        var gathered = (await query.CombinedAsync(["MIX"]).SingleAsync()).Weights;
        Assert.Equal(Payload.Key(Payload.Pack(stored)), Payload.Key(Payload.Pack(gathered)));
    }

    private static string Study(Workspace workspace, string keys)
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, 582 * Maturities).Select(_ => Math.Round(4 + random.NextDouble(), 2)).ToArray();
        var maturities = Enumerable.Range(1, Maturities).Select(months => (double)months).ToArray();
        workspace.Write("wide.csv", Samples.Csv(new(Month.Of(1970, 1), maturities, values)));
        var models = Enumerable.Range(24, 5).Select(window => $"{{ name = 'W{window}', estimator = 'two-step', window = {window} }}");
        return workspace.Write(
            "large.toml",
            $"{keys}\nfirst_origin = '1972-12'\nmodel = [{string.Join(", ", models)}]\n"
                + "yields = { files = ['wide.csv'], units = 'percent' }"
        );
    }
}
