using System.Data.Common;
using System.Net.Sockets;
using System.Security.Cryptography;
using Grid.Grains.Storage;
using Npgsql;

namespace Grid.Silo.Stores;

/// <summary>The store that a cluster's silos share.</summary>
internal sealed class PostgresDatabase : SqlDatabase
{
    private readonly NpgsqlDataSource _source;

    /// <param name="url">
    /// <c>postgres://user:password@host:port/database?option=value</c>. Without a password, PGPASSWORD and ~/.pgpass apply.
    /// </param>
    public PostgresDatabase(string url)
    {
        var settings = PostgresUrl.Parse(url);
        Name = $"postgres://{settings.Host}/{settings.Database}";
        if (!settings.Host!.Contains(','))
        {
            // There is nothing to choose among, and Npgsql would refuse to.
            settings.TargetSessionAttributes = null;
        }

        _source = new NpgsqlSlimDataSourceBuilder(settings.ToString()).EnableArrays().EnableTransportSecurity().Build();
    }

    public override string Name { get; }

    public override string BytesType => "BYTEA";

    /// <summary>Through an array, which the planner takes to be short and so joins by the index.</summary>
    public override string KeyList => "SELECT unnest(ARRAY(SELECT json_array_elements_text(@keys::json))) AS value";

    public override string Statuses =>
        """
            SELECT place::int - 1, status FROM unnest(ARRAY(SELECT json_array_elements_text(@keys::json)))
            WITH ORDINALITY AS listed (key, place) JOIN results USING (key)
            """;

    /// <summary>Hosted databases come with extensions, whose views and tables do not count.</summary>
    public override string TableList =>
        """
            SELECT relname::text FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
            WHERE nspname = current_schema() AND relkind IN ('r', 'p')
            AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = pg_class.oid AND deptype = 'e')
            """;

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

    public override bool DeniesWriting(DbException fault) =>
        fault.SqlState is PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.ReadOnlySqlTransaction;

    public override StoreException? Translate(Exception fault) =>
        fault switch
        {
            PostgresException refusal => new($"The store {Name} cannot be used: {refusal.MessageText}.", refusal.IsTransient),
            NpgsqlException or SocketException or TimeoutException => new(
                $"The store {Name} cannot be reached: {fault.GetBaseException().Message}.",
                transient: true
            ),
            CryptographicException or FileNotFoundException or DirectoryNotFoundException => new(
                $"The store {Name} cannot be used: a certificate or key in its address cannot be read. {fault.Message}",
                transient: false
            ),
            _ => null,
        };

    public override ValueTask DisposeAsync() => _source.DisposeAsync();
}
