using System.Data.Common;
using Grid.Grains.Storage;

namespace Grid.Silo.Stores;

/// <summary>
/// The results that each run needs. A row holds a list of keys between spaces, since a row for each would cost a sweep as much as
/// its results do. Only the removal of a run reads them.
/// </summary>
internal static class Claims
{
    public static async Task AddAsync(DbConnection connection, string run, IReadOnlyCollection<string> keys)
    {
        foreach (var list in keys.Chunk(Sql.MostKeys).Select(some => string.Join(' ', some)))
        {
            await connection.ExecuteAsync(
                "INSERT INTO claim_lists (run, hash, keys) VALUES (@run, @hash, @keys) ON CONFLICT DO NOTHING",
                ("run", run),
                ("hash", Payload.Key(list)),
                ("keys", list)
            );
        }
    }

    /// <summary>Deletes a run's claims, and returns the keys that no other run claims.</summary>
    public static async Task<HashSet<string>> ReleaseAsync(DbConnection connection, string run)
    {
        const string Lists = "SELECT keys FROM claim_lists WHERE run";
        var lists = await connection.QueryAsync($"{Lists} = @run", row => row.GetString(0), ("run", run));
        var own = lists.SelectMany(list => list.Split(' ')).ToHashSet();
        await connection.QueryAsync($"{Lists} <> @run", row => row.GetString(0).Split(' ').Count(own.Remove), ("run", run));
        await connection.ExecuteAsync("DELETE FROM claim_lists WHERE run = @run", ("run", run));
        return own;
    }
}
