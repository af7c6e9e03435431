using System.Data.Common;
using System.Text.Encodings.Web;

namespace Grid.Silo.Stores;

/// <summary>Statements with named parameters. No value is ever written into the text of a statement.</summary>
internal static class Sql
{
    /// <summary>In one statement or row, where a list of them is one text.</summary>
    public const int MostKeys = 20_000;

    /// <summary>The parameter <c>@keys</c>, as a JSON array.</summary>
    public static (string, object) Keys(IReadOnlyCollection<string> keys) =>
        ("keys", keys.Count == 0 ? "[]" : $"[\"{string.Join("\",\"", keys.Select(Escaped))}\"]");

    public static async Task<int> ExecuteAsync(this DbConnection connection, string sql, params (string Name, object Value)[] parameters)
    {
        await using var command = Command(connection, sql, parameters);
        return await command.ExecuteNonQueryAsync();
    }

    public static async Task<List<T>> QueryAsync<T>(
        this DbConnection connection,
        string sql,
        Func<DbDataReader, T> read,
        params (string Name, object Value)[] parameters
    )
    {
        await using var command = Command(connection, sql, parameters);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    private static string Escaped(string key) => JavaScriptEncoder.Default.Encode(key);

    private static DbCommand Command(DbConnection connection, string sql, (string Name, object Value)[] parameters)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (name, value) in parameters)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (name, value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
