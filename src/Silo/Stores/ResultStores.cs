using Grid.Grains.Contracts;
using Grid.Grains.Storage;

namespace Grid.Silo.Stores;

public static class ResultStores
{
    public static bool IsPostgres(string location) =>
        location.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
        || location.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);

    /// <param name="location">A <c>postgres://</c> URL or the path of an SQLite file.</param>
    /// <param name="create">If false, a file that is not there reads as an empty store and is not made.</param>
    public static async Task<IResultStore> OpenAsync(string location, bool create = true)
    {
        if (
            !IsPostgres(location)
            && (location.Contains("://", StringComparison.Ordinal) || location.Length == 0 || Directory.Exists(location))
        )
        {
            throw new RefusedException("The store must be the path of an SQLite file, not of a folder, or a postgres:// URL.");
        }

        return await SqlResultStore.OpenAsync(
            IsPostgres(location) ? new PostgresDatabase(location) : new SqliteDatabase(create || File.Exists(location) ? location : null)
        );
    }
}
