using System.Data.Common;
using Grid.Grains.Contracts;

namespace Grid.Silo.Stores;

/// <summary>The store's tables, and the steps that bring an older store up to them.</summary>
internal static class StoreSchema
{
    /// <summary>Step n turns format n into format n + 1. A released step is never edited; a change is one more step.</summary>
    private static readonly Func<SqlDatabase, string>[] Migrations =
    [
        database =>
            $"""
                CREATE TABLE store_format (version INTEGER NOT NULL);
                INSERT INTO store_format VALUES (0);
                CREATE TABLE results (key TEXT PRIMARY KEY, status INTEGER NOT NULL, payload {database.BytesType} NOT NULL);
                CREATE TABLE runs (name TEXT PRIMARY KEY, attempt TEXT NOT NULL, state INTEGER NOT NULL,
                    payload {database.BytesType} NOT NULL);
                CREATE TABLE claims (key TEXT NOT NULL, run TEXT NOT NULL, PRIMARY KEY (key, run));
                """,
        _ =>
            """
                CREATE TABLE claim_lists (run TEXT NOT NULL, hash TEXT NOT NULL, keys TEXT NOT NULL, PRIMARY KEY (run, hash));
                INSERT INTO claim_lists SELECT run, 'format 1', string_agg(key, ' ') FROM claims GROUP BY run;
                DROP TABLE claims;
                """,
    ];

    public static int Format => Migrations.Length;

    public static async Task EnsureAsync(SqlDatabase database, DbConnection connection)
    {
        var found = await FormatOfAsync(database, connection);
        try
        {
            await (found < Format ? MigrateAsync(database, connection) : Task.CompletedTask);
            await database.PrepareAsync(connection, isNew: found == 0);
        }
        catch (DbException fault) when (found > 0 && database.DeniesWriting(fault))
        {
            // The formats so far differ only in their claims, which no query reads.
        }
    }

    private static async Task MigrateAsync(SqlDatabase database, DbConnection connection)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(database.Exclusive);

        // Another process may have migrated while this one waited for the lock.
        foreach (var migration in Migrations.Skip(await FormatOfAsync(database, connection)))
        {
            await connection.ExecuteAsync(migration(database));
        }

        await connection.ExecuteAsync("UPDATE store_format SET version = @version", ("version", Format));
        await transaction.CommitAsync();
    }

    private static async Task<int> FormatOfAsync(SqlDatabase database, DbConnection connection)
    {
        var tables = await connection.QueryAsync(database.TableList, row => row.GetString(0));
        if (!tables.Contains("store_format"))
        {
            return tables.Count == 0
                ? 0
                : throw new RefusedException(
                    $"{database.Name} is not a grid store: it holds other tables. Give --store an empty database or a new file."
                );
        }

        var format = (await connection.QueryAsync("SELECT version FROM store_format", row => row.GetInt32(0))).Single();
        return format <= Format
            ? format
            : throw new RefusedException(
                $"{database.Name} has store format {format}, and this release reads formats up to {Format}. Use a newer release of grid."
            );
    }
}
