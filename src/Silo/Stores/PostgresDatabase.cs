using System.Data.Common;
using System.Net.Sockets;
using System.Web;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Npgsql;

namespace Grid.Silo.Stores;

/// <summary>The store that a cluster's silos share.</summary>
internal sealed class PostgresDatabase : SqlDatabase
{
    private readonly NpgsqlDataSource _source;

    /// <param name="url"><c>postgres://user:password@host:port/database?option=value</c>. Without a password, PGPASSWORD and ~/.pgpass apply.</param>
    public PostgresDatabase(string url)
    {
        var settings = Parse(url);
        Name = $"postgres://{settings.Host}:{settings.Port}/{settings.Database}";
        _source = new NpgsqlSlimDataSourceBuilder(settings.ToString()).EnableArrays().EnableTransportSecurity().Build();
    }

    public override string Name { get; }

    public override string BytesType => "BYTEA";

    /// <summary>Through an array, which the planner takes to be short and so joins by the index.</summary>
    public override string KeyList => "SELECT unnest(ARRAY(SELECT json_array_elements_text(@keys::json))) AS value";

    public override string TableList => "SELECT table_name::text FROM information_schema.tables WHERE table_schema = current_schema()";

    public override string Exclusive => "SELECT pg_advisory_xact_lock(hashtext('grid'))";

    public override Task<T> UseAsync<T>(bool writes, Func<DbConnection, Task<T>> work) =>
        Task.Run(async () =>
        {
            await using var connection = await _source.OpenConnectionAsync();
            return await work(connection);
        });

    public override Task InsertAsync(DbConnection connection, IReadOnlyList<StoredResult> results) =>
        connection.ExecuteAsync(
            "INSERT INTO results (key, status, payload) SELECT * FROM unnest(@keys, @statuses, @payloads) ON CONFLICT DO NOTHING",
            ("keys", results.Select(result => result.Key).ToArray()),
            ("statuses", results.Select(result => (int)result.Status).ToArray()),
            ("payloads", results.Select(result => result.Payload).ToArray())
        );

    public override StoreException? Translate(Exception fault) =>
        fault switch
        {
            PostgresException refusal => new($"The store {Name} cannot be used: {refusal.MessageText}.", refusal.IsTransient),
            NpgsqlException or SocketException or TimeoutException => new(
                $"The store {Name} cannot be reached: {fault.GetBaseException().Message}.",
                transient: true
            ),
            _ => null,
        };

    public override ValueTask DisposeAsync() => _source.DisposeAsync();

    private static NpgsqlConnectionStringBuilder Parse(string url)
    {
        if (
            !Uri.TryCreate(url, UriKind.Absolute, out var uri)
            || uri.Host.Length == 0
            || uri.Fragment.Length > 0
            || uri.PathAndQuery.Contains('@')
        )
        {
            throw new RefusedException(
                "The store's address is not of the form postgres://user:password@host:port/database. Percent-encode any @, /, ? or # in the password."
            );
        }

        var credentials = uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(uri.AbsolutePath.TrimStart('/')),
            Username = credentials[0].Length > 0 ? credentials[0] : null,
            Password = credentials.ElementAtOrDefault(1),
            MaxPoolSize = 4,
            MaxAutoPrepare = 16,
            NoResetOnClose = true,
            Timeout = 10,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        var options = HttpUtility.ParseQueryString(uri.Query);
        foreach (var name in options.AllKeys.OfType<string>())
        {
            try
            {
                settings[name == "sslrootcert" ? "RootCertificate" : name] =
                    name == "sslmode" ? options[name]!.Replace("-", "") : options[name];
            }
            catch (ArgumentException)
            {
                throw new RefusedException($"The store's address has an option '{name}' that is unknown or has a bad value.");
            }
        }

        return settings;
    }
}
