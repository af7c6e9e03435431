using System.Net;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grid.Grains.Contracts;
using Orleans.Connections.Security;

namespace Grid.Silo.Network;

/// <summary>
/// Mutual TLS under a private authority. A certificate file holds its owner's certificate and key and then the authority's certificate,
/// which is the only one trusted. Members are told apart by their role, not by a host name, so a silo may move.
/// </summary>
internal sealed class ClusterSecurity
{
    public const string HostName = "yield-grid";
    public static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1");
    public static readonly Oid ClientUse = new("1.3.6.1.5.5.7.3.2");

    private readonly X509Certificate2 _own;
    private readonly X509Certificate2 _authority;

    private ClusterSecurity(X509Certificate2 own, X509Certificate2 authority) => (_own, _authority) = (own, authority);

    /// <summary>Null for plain connections, which are refused beyond loopback unless the user insists.</summary>
    public static ClusterSecurity? For(IEnumerable<IPAddress> addresses, string? certificate, bool insecure, bool serves)
    {
        if (certificate is not null)
        {
            return Load(certificate, serves);
        }

        return insecure || addresses.FirstOrDefault(address => !IPAddress.IsLoopback(address)) is not { } open
            ? null
            : throw new RefusedException(
                $"{open} is not a loopback address, so the cluster needs mutual TLS. "
                    + "Make certificates with `grid certs` and pass one with --certificate, "
                    + "or pass --insecure on a network that you trust."
            );
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = _own;
        options.SslProtocols = SslProtocols.Tls12 | SslProtocols.Tls13;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, connection) => connection.TargetHost = HostName;

        // Only a silo's certificate bears the host name, so a user's certificate cannot pose as the cluster.
        options.RemoteCertificateValidation = (certificate, _, errors) =>
            Trusts(certificate, ClientUse) && !errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch);
    }

    private bool Trusts(X509Certificate2? certificate, Oid use)
    {
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                CustomTrustStore = { _authority },
                ApplicationPolicy = { use },
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        return certificate is not null && chain.Build(certificate);
    }

    private static ClusterSecurity Load(string path, bool serves)
    {
        // .NET looks for the user's own certificates whenever it builds a chain, and throws for an account that has no home.
        if (!OperatingSystem.IsWindows() && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("HOME")))
        {
            Environment.SetEnvironmentVariable("HOME", "/");
        }

        try
        {
            var all = new X509Certificate2Collection();
            all.ImportFromPemFile(path);
            using var pair = X509Certificate2.CreateFromPemFile(path);

            // Windows cannot use a key for TLS until it has been through PKCS #12.
            var security = new ClusterSecurity(X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null), all[^1]);
            return all.Count == 2 && security.Trusts(pair, serves ? ServerUse : ClientUse)
                ? security
                : throw new RefusedException(
                    $"{path}: this is not a {(serves ? "silo's" : "client's")} certificate from `grid certs`, or it has expired."
                );
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new RefusedException($"{path}: the certificate cannot be read. {fault.Message}");
        }
    }
}
