using System.Diagnostics;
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

        return IsPostgres(location)
            ? await SqlResultStore.OpenAsync(new PostgresDatabase(location))
            : await OpenFileAsync(create || File.Exists(location) ? location : null);
    }

    /// <summary>Two commands that change a file's journal mode at once block each other, until one closes it and tries again.</summary>
    private static async Task<IResultStore> OpenFileAsync(string? path)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(Random.Shared.Next(20, 200)))
        {
            try
            {
                return await SqlResultStore.OpenAsync(new SqliteDatabase(path));
            }
            catch (StoreException fault) when (fault.Transient && clock.Elapsed < TimeSpan.FromSeconds(15))
            {
                continue;
            }
        }
    }
}
