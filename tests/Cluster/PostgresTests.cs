using System.Data.Common;
using Grid.Grains.Contracts;
using Grid.Silo.Stores;
using Npgsql;

namespace Grid.Tests.Cluster;

/// <summary>PostgreSQL as hosted services hand it out.</summary>
public sealed class PostgresTests
{
    [Fact]
    public void An_address_is_read_as_libpq_reads_it()
    {
        var settings = PostgresUrl.Parse(
            "postgresql://a%40b:p%2Fw:d@one:5433,[::1]/my%20db?sslmode=verify-ca&sslcert=c.pem&sslkey=k.pem&sslrootcert=r.pem"
                + "&channel_binding=require&connect_timeout=7&application_name=x&target_session_attrs=read-write"
                + "&options=-c%20search_path%3Dgrid&keepalives=1&keepalives_idle=30&keepalives_count=3&MaxPoolSize=2"
        );
        Assert.Equal(("a@b", "p/w:d", "one:5433,[::1]", "my db"), (settings.Username, settings.Password, settings.Host, settings.Database));
        Assert.Equal(("c.pem", "k.pem", "r.pem"), (settings.SslCertificate, settings.SslKey, settings.RootCertificate));
        Assert.Equal((SslMode.VerifyCA, ChannelBinding.Require, 7), (settings.SslMode, settings.ChannelBinding, settings.Timeout));
        Assert.Equal(("x", "read-write"), (settings.ApplicationName, settings.TargetSessionAttributes));
        Assert.Equal(("-c search_path=grid", 30, 2), (settings.Options, settings.TcpKeepAliveTime, settings.MaxPoolSize));
        Assert.Equal("/run/postgresql", PostgresUrl.Parse("postgres:///grid?host=/run/postgresql").Host);
    }

    [Theory]
    [InlineData("sslmode=require&sslrootcert=r.pem", SslMode.VerifyCA)]
    [InlineData("sslrootcert=r.pem&sslmode=require", SslMode.VerifyCA)]
    [InlineData("SslMode=Require&RootCertificate=r.pem", SslMode.VerifyCA)]
    [InlineData("sslmode=verify-full&sslrootcert=r.pem", SslMode.VerifyFull)]
    [InlineData("sslrootcert=system", SslMode.VerifyFull)]
    [InlineData("sslrootcert=system&sslmode=verify-full", SslMode.VerifyFull)]
    public void A_server_is_verified_wherever_an_authority_is_named(string options, SslMode mode) =>
        Assert.Equal(mode, PostgresUrl.Parse($"postgres://host/grid?{options}").SslMode);

    [Theory]
    [InlineData("postgres://host/grid?sslrootcert=system&sslmode=require", "needs sslmode=verify-full")]
    [InlineData("postgres://host/grid?sslmode=prefer&sslrootcert=system", "needs sslmode=verify-full")]
    [InlineData("postgres://", "not of the form")]
    [InlineData("postgres://grid:s3cret@a@b/grid", "not of the form")]
    [InlineData("postgres://grid:s3cret/grid", "not of the form")]
    [InlineData("postgres://host:99999/grid", "not of the form")]
    [InlineData("postgres://grid:s3cret@host/grid?colour=red", "'colour'")]
    [InlineData("postgres://grid:s3cret@host/grid?connect_timeout=soon", "'connect_timeout'")]
    [InlineData("postgres://grid:s3cret@host/grid?target_session_attrs=best", "'target_session_attrs'")]
    public void A_bad_address_is_refused_without_its_password(string url, string cause)
    {
        var message = Assert.Throws<RefusedException>(() => PostgresUrl.Parse(url)).Message;
        Assert.Contains(cause, message);
        Assert.DoesNotContain("s3cret", message);
    }

    [Fact]
    public async Task The_claims_of_format_1_are_migrated()
    {
        Needs.Postgres();
        await using var server = await PostgresServer.StartAsync();
        await using (var database = new PostgresDatabase(server.Url))
        {
            const string FormatOne = """
                CREATE TABLE store_format AS SELECT 1 AS version;
                CREATE TABLE runs (name TEXT PRIMARY KEY, attempt TEXT, state INTEGER, payload BYTEA);
                CREATE TABLE results (key, status, payload) AS VALUES ('own', 0, ''::bytea), ('shared', 0, '');
                CREATE TABLE claims (key, run) AS VALUES ('own', 'a'), ('shared', 'a'), ('shared', 'b');
                """;
            await database.UseAsync(writes: true, connection => connection.ExecuteAsync(FormatOne));
        }

        await using var store = await ResultStores.OpenAsync(server.Url);
        Assert.Equal(1, await store.RemoveRunAsync("a"));
        Assert.Equal(["shared"], (await store.GetAsync(["own", "shared"])).Keys);
    }

    [Fact]
    public async Task A_database_with_extensions_is_empty_and_no_statement_is_prepared_in_it()
    {
        Needs.Postgres();
        await using var server = await PostgresServer.StartAsync();
        var url = server.Url
            + "?application_name=mine&connect_timeout=20&channel_binding=prefer&target_session_attrs=read-write&MaxPoolSize=1";
        var database = new PostgresDatabase(url);
        Task<List<string>> AskAsync(string sql) =>
            database.UseAsync(writes: true, (DbConnection connection) => connection.QueryAsync(sql, row => row.GetString(0)));
        await AskAsync("CREATE EXTENSION pg_stat_statements");
        await AskAsync("CREATE TABLE its_own (); ALTER EXTENSION pg_stat_statements ADD TABLE its_own");

        await using var store = await SqlResultStore.OpenAsync(database);
        for (var round = 0; round < 10; round++)
        {
            await store.PutAsync(new($"{round}", [1]));
        }

        Assert.Equal(["mine"], await AskAsync("SHOW application_name"));
        Assert.Empty(await AskAsync("SELECT statement FROM pg_prepared_statements"));

        // The first of two hosts is down.
        await using var second = await ResultStores.OpenAsync(url.Replace("@", $"@127.0.0.1:{Ports.Free()},"));
        Assert.Single(await second.GetAsync(["0"]));
    }
}
