using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grid.Grains.Contracts;

namespace Grid.Silo.Network;

/// <summary>A cluster's private authority, kept in a folder. No file that is there is ever overwritten.</summary>
public static class CertificateAuthority
{
    public const string AuthorityFile = "authority.pem";
    private const int AuthorityYears = 10;
    private const int MemberYears = 2;

    /// <summary>
    /// Makes the authority if the folder has none, and a certificate file under it. Returns false if that file was there.
    /// </summary>
    public static bool Issue(string folder, string name, bool forSilo)
    {
        var path = Path.Combine(folder, name + ".pem");
        if (File.Exists(path))
        {
            return false;
        }

        using var authority = Open(folder);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = Request(forSilo ? $"Yield Grid silo {name}" : $"Yield Grid user {name}", key, isAuthority: false);
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension(
                forSilo ? [ClusterSecurity.ServerUse, ClusterSecurity.ClientUse] : [ClusterSecurity.ClientUse],
                critical: false
            )
        );
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, includeKeyIdentifier: true, includeIssuerAndSerial: false)
        );
        if (forSilo)
        {
            var names = new SubjectAlternativeNameBuilder();
            names.AddDnsName(ClusterSecurity.HostName);
            request.CertificateExtensions.Add(names.Build());
        }

        // Apple's systems refuse a server's certificate that spans more than 825 days. The day before allows for slow clocks.
        var start = new[] { DateTimeOffset.UtcNow.AddDays(-1), authority.NotBefore }.Max();
        var expiry = new[] { DateTimeOffset.UtcNow.AddYears(MemberYears), authority.NotAfter }.Min();
        using var certificate = request.Create(authority, start, expiry, RandomNumberGenerator.GetBytes(16));
        WritePrivate(path, certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem(), authority.ExportCertificatePem());
        return true;
    }

    private static X509Certificate2 Open(string folder)
    {
        var path = Path.Combine(folder, AuthorityFile);
        if (!File.Exists(path))
        {
            Directory.CreateDirectory(folder);
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            using var certificate = Request($"Yield Grid authority {RandomNumberGenerator.GetHexString(8)}", key, isAuthority: true)
                .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(AuthorityYears));
            WritePrivate(path, certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
        }

        try
        {
            return X509Certificate2.CreateFromPemFile(path);
        }
        catch (CryptographicException fault)
        {
            throw new RefusedException($"{path}: the authority cannot be read. {fault.Message}");
        }
    }

    private static CertificateRequest Request(string subject, ECDsa key, bool isAuthority)
    {
        var name = new X500DistinguishedNameBuilder();
        name.AddCommonName(subject);
        var request = new CertificateRequest(name.Build(), key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, isAuthority, 0, critical: true));
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature, critical: true)
        );
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static void WritePrivate(string path, params string[] blocks)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var writer = new StreamWriter(path, options);
        writer.Write(string.Join('\n', blocks) + "\n");
    }
}
