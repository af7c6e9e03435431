using System.Text.RegularExpressions;
using Grid.Grains.Contracts;
using Npgsql;

namespace Grid.Silo.Stores;

/// <summary>Reads a connection URL as libpq writes it, with its names for options, or with Npgsql's.</summary>
internal static partial class PostgresUrl
{
    /// <summary>Those of libpq's options that Npgsql knows by another name.</summary>
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["application_name"] = "Application Name",
        ["fallback_application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["client_encoding"] = "Client Encoding",
        ["connect_timeout"] = "Timeout",
        ["gssencmode"] = "GSS Encryption Mode",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        var parts = Form().Match(url);
        string? Part(string name) => parts.Groups[name].Length > 0 ? Uri.UnescapeDataString(parts.Groups[name].Value) : null;

        // No statement is prepared and no session is changed, so any pooler will do.
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = Part("hosts"),
            Database = Part("database"),
            Username = Part("user"),
            Password = Part("password"),
            MaxPoolSize = 4,
            NoResetOnClose = true,
            Timeout = 10,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var option in parts.Groups["options"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var pair = Array.ConvertAll(option.Split('=', 2), Uri.UnescapeDataString);
            try
            {
                Set(settings, pair[0], pair.ElementAtOrDefault(1) ?? throw new ArgumentException("It has no value."));
            }
            catch (Exception fault) when (fault is ArgumentException or FormatException or OverflowException)
            {
                throw new RefusedException($"The store's address has an option '{pair[0]}' that is unknown or has a bad value.");
            }
        }

        RequireVerification(settings);
        return settings.Host is not null && parts.Groups["port"].Captures.All(port => ushort.TryParse(port.Value, out _))
            ? settings
            : throw new RefusedException(
                "The store's address is not of the form postgres://user:password@host:port/database. "
                    + "Percent-encode any @, /, ? or # in the password."
            );
    }

    /// <summary>Given an authority, libpq verifies the server even under "require". Npgsql would trust any server there.</summary>
    private static void RequireVerification(NpgsqlConnectionStringBuilder settings)
    {
        var isModeGiven = settings.ShouldSerialize("SSL Mode");
        if (settings.RootCertificate == "system")
        {
            settings.RootCertificate = null;
            settings.SslMode = !isModeGiven || settings.SslMode == SslMode.VerifyFull
                ? SslMode.VerifyFull
                : throw new RefusedException("In the store's address, sslrootcert=system needs sslmode=verify-full, or no sslmode.");
        }
        else if (settings.SslMode == SslMode.Require && (settings.RootCertificate is not null || HasDefaultAuthority()))
        {
            settings.SslMode = SslMode.VerifyCA;
        }
    }

    /// <summary>In the places where both libpq and Npgsql look for one.</summary>
    private static bool HasDefaultAuthority()
    {
        var (root, folder) = OperatingSystem.IsWindows()
            ? (Environment.SpecialFolder.ApplicationData, "postgresql")
            : (Environment.SpecialFolder.UserProfile, ".postgresql");
        var usual = Path.Combine(Environment.GetFolderPath(root), folder, "root.crt");
        return File.Exists(Environment.GetEnvironmentVariable("PGSSLROOTCERT") ?? usual);
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name)
        {
            case "sslmode":
                settings[name] = value.Replace("-", "");
                break;
            case "keepalives":
                settings.TcpKeepAlive = value != "0";
                break;
            case "keepalives_count" or "tcp_user_timeout":
                // Npgsql has no such tuning, and its own time-outs end a dead connection.
                break;
            default:
                settings[Keywords.GetValueOrDefault(name, name)] = value;
                break;
        }
    }

    /// <summary>Hosts stand between commas, each with a port or without.</summary>
    [GeneratedRegex(
        """
            ^\w+://
            ( (?<user>[^:@/?\#]*) (:(?<password>[^@/?\#]*))? @ )?
            (?<hosts> ( (\[[\w:.]+\] | [\w.%-]+) (:(?<port>\d+))? (,(?=[\w\[]) | (?=[/?]|$)) )* )
            ( /(?<database>[^@/?\#]*) )?
            ( \?(?<options>[^@\#]*) )?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Form();
}
