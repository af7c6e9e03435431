using Grid.Grains.Contracts;
using StackExchange.Redis;

namespace Grid.Silo.Membership;

/// <summary>The Redis that holds the list of silos.</summary>
internal static class RedisMembership
{
    public static ConfigurationOptions Parse(string address)
    {
        try
        {
            var options = address.Contains("://", StringComparison.Ordinal) ? FromUrl(new(address)) : ConfigurationOptions.Parse(address);
            options.AbortOnConnectFail = false;
            options.ReconnectRetryPolicy = new LinearRetry(500);
            return options.EndPoints.Count > 0 ? options : throw new FormatException();
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException)
        {
            // The parser's own message would quote the address, password and all.
            throw new RefusedException(
                "--membership needs Redis as HOST:PORT or redis://:password@host:port. Percent-encode any @, /, ? or # in the password."
            );
        }
    }

    /// <summary>Fails at once, and in plain words, where Orleans would retry for minutes.</summary>
    public static async Task RequireAsync(ConfigurationOptions options)
    {
        var once = options.Clone();
        (once.AbortOnConnectFail, once.ConnectRetry) = (true, 1);
        try
        {
            await using var connection = await ConnectionMultiplexer.ConnectAsync(once);
            await connection.GetDatabase().PingAsync();
        }
        catch (RedisException)
        {
            throw new IOException(
                $"Redis at {string.Join(", ", options.EndPoints.Select(EndPointCollection.ToString))} cannot be reached, "
                    + "or refused the password."
            );
        }
    }

    private static ConfigurationOptions FromUrl(Uri url)
    {
        if (url.Scheme is not ("redis" or "rediss") || url.Fragment.Length > 0 || url.PathAndQuery.Contains('@'))
        {
            throw new FormatException();
        }

        var credentials = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        return new()
        {
            EndPoints = { { url.IdnHost, url.Port > 0 ? url.Port : 6379 } },
            Ssl = url.Scheme == "rediss",
            User = credentials is [{ Length: > 0 } user, _] ? user : null,
            Password = credentials[^1].Length > 0 ? credentials[^1] : null,
            DefaultDatabase = int.TryParse(url.AbsolutePath.TrimStart('/'), out var database) ? database : null,
        };
    }
}
