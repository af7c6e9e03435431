using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grid.Grains.Contracts;
using Grid.Silo.Network;

namespace Grid.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed class SecurityTests
{
    [Fact]
    public async Task Only_the_clusters_own_certificates_get_in()
    {
        Needs.Cluster();
        await using var cluster = await LocalCluster.StartAsync(0);
        var client = cluster.Client;
        await client.RowsAsync("certs", "--output", client.PathOf("ours"));
        await client.RowsAsync("certs", "--output", client.PathOf("foreign"));
        cluster.SiloVariables["GRID_CERTIFICATE"] = client.PathOf("ours/silo.pem");
        await cluster.GrowToAsync(2);

        Assert.Contains(
            "RW",
            (
                await client.GridAsync(
                    "run",
                    client.Write("small.toml", Samples.SmallStudy),
                    "--certificate",
                    client.PathOf("ours/client.pem")
                )
            ).Text
        );
        var refused = await Task.WhenAll(
            client.GridAsync("runs"),
            client.GridAsync("runs", "--certificate", client.PathOf("foreign/client.pem"))
        );
        Assert.All(refused, outcome =>
            Assert.Equal((1, true), (outcome.Code, outcome.Error.Contains("accepted the connection", StringComparison.Ordinal)))
        );

        // These clients accept any server, so only the silo can have turned them away.
        Assert.True(await StaysConnectedAsync(cluster.Silos[0].GatewayPort, client.PathOf("ours/client.pem")));
        Assert.False(await StaysConnectedAsync(cluster.Silos[0].GatewayPort, client.PathOf("foreign/client.pem")));
        Assert.False(await StaysConnectedAsync(cluster.Silos[0].GatewayPort, null));
        Assert.False(await StaysConnectedAsync(cluster.Silos[0].Port, client.PathOf("foreign/silo.pem")));
    }

    [Fact]
    public void Beyond_loopback_a_certificate_or_an_explicit_flag_is_needed()
    {
        IPAddress[] open = [IPAddress.Loopback, IPAddress.Parse("192.0.2.1")];
        Assert.Contains(
            "needs mutual TLS",
            Assert.Throws<RefusedException>(() => ClusterSecurity.For(open, null, insecure: false, serves: true)).Message
        );
        Assert.Null(ClusterSecurity.For(open, null, insecure: true, serves: true));
        Assert.Null(ClusterSecurity.For(open[..1], null, insecure: false, serves: true));
    }

    [Fact]
    public async Task Certificates_are_never_overwritten_and_a_clients_cannot_serve()
    {
        using var workspace = new Workspace();
        await workspace.RowsAsync("certs", "--output", workspace.Folder);
        Assert.Equal(
            ["kept", "kept", "new"],
            (await workspace.RowsAsync("certs", "--output", workspace.Folder, "--clients", "client,risk")).Select(row => row["state"])
        );
        Assert.Equal(2, (await workspace.GridAsync("certs", "--output", workspace.Folder, "--clients", "../x")).Code);
        Assert.Throws<RefusedException>(() => ClusterSecurity.For([], workspace.PathOf("risk.pem"), insecure: false, serves: true));
    }

    [Fact]
    public void A_certificate_from_an_old_authority_spans_less_than_Apples_825_days()
    {
        using var workspace = new Workspace();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=old", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        using var authority = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddYears(-2), DateTimeOffset.UtcNow.AddYears(8));
        workspace.Write(CertificateAuthority.AuthorityFile, $"{authority.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");

        CertificateAuthority.Issue(workspace.Folder, "silo", forSilo: true);
        using var silo = X509Certificate2.CreateFromPemFile(workspace.PathOf("silo.pem"));
        Assert.InRange((silo.NotAfter - silo.NotBefore).TotalDays, 730, 825);
    }

    /// <summary>As under systemd's DynamicUser. The certificate is checked before Redis is missed.</summary>
    [Fact]
    public async Task A_silo_reads_its_certificate_under_an_account_without_a_home()
    {
        Needs.Program("unshare");
        Needs.Consent("makes a user namespace");
        using var workspace = new Workspace();
        await workspace.RowsAsync("certs", "--output", workspace.Folder);
        string[] homeless = ["--user", "--map-user=61234", "env", "-u", "HOME", ChildProcess.GridProgram];
        string[] absent = ["--store", $"postgres://127.0.0.1:{Ports.Free()}/grid", "--membership", $"127.0.0.1:{Ports.Free()}"];
        string[] own = ["--port", $"{Ports.Free()}", "--gateway-port", $"{Ports.Free()}", "--certificate", workspace.PathOf("silo.pem")];
        Assert.Contains("Redis at", (await ChildProcess.RunAsync("unshare", [.. homeless, "silo", .. absent, .. own])).Error);
    }

    [Fact]
    public async Task Silos_in_network_namespaces_survive_one_being_cut_off()
    {
        Needs.Cluster();
        Needs.Program("ip");
        Needs.Consent("makes network namespaces, as root");
        using var workspace = new Workspace();
        var variables = new Dictionary<string, string> { ["GRID"] = ChildProcess.GridProgram };
        using var script = new ChildProcess(
            "bash",
            [Repository.PathOf("deploy", "partition-check.sh"), workspace.Write("small.toml", Samples.SmallStudy), "--to", "2019-12"],
            variables
        );
        Assert.Contains("The tables are identical", (await script.EndAsync()).Text);
    }

    /// <summary>A silo that accepts a certificate speaks or waits; otherwise it hangs up.</summary>
    private static async Task<bool> StaysConnectedAsync(int port, string? certificate)
    {
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, port);
        await using var stream = new SslStream(socket.GetStream());
        using var own = certificate is null ? null : X509Certificate2.CreateFromPemFile(certificate);
        try
        {
            await stream.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = ClusterSecurity.HostName,
                    LocalCertificateSelectionCallback = (_, _, _, _, _) => own!,
                    RemoteCertificateValidationCallback = (_, server, _, _) => server is not null,
                }
            );
            return await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromSeconds(2)) > 0;
        }
        catch (Exception fault) when (fault is IOException or AuthenticationException or TimeoutException)
        {
            return fault is TimeoutException;
        }
    }
}
