using System.CommandLine;
using Grid.Client.Output;
using Grid.Grains.Contracts;
using Grid.Silo.Network;

namespace Grid.Client.Commands;

internal sealed class CertsCommand : GridCommand
{
    private readonly Option<string?> _output;
    private readonly Option<string[]> _clients;

    public CertsCommand()
        : base(
            "certs",
            "Make a private authority and certificates for mutual TLS.",
            "certs",
            "certs --output certs --clients research,risk"
        )
    {
        _output = Add(OptionKinds.Text("--output", "DIR", "The authority's folder. What is already there is kept. [default: certs]"));
        _clients = Add(OptionKinds.List("--clients", "A,B", "Names of the clients' certificates. [default: client]"));
    }

    protected override Task<int> ExecuteAsync(Invocation call)
    {
        var (folder, clients) = (call.Get(_output) ?? "certs", call.Get(_clients) is [_, ..] named ? named : ["client"]);
        if (
            clients.Any(name =>
                name.Length > 40
                || name is "silo" or "authority"
                || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            )
        )
        {
            throw new RefusedException("A client's name has at most 40 letters, digits, - and _, and is neither 'silo' nor 'authority'.");
        }

        var rows = clients
            .Prepend("silo")
            .Select(name =>
                new object?[]
                {
                    Path.Combine(folder, name + ".pem"),
                    name == "silo" ? "every silo" : "a client",
                    CertificateAuthority.Issue(folder, name, forSilo: name == "silo") ? "new" : "kept",
                }
            );
        return Task.FromResult(
            call.Show(
                new Listing(["file", "for", "state"], [.. rows])
                {
                    Notes =
                    [
                        "Pass one with --certificate. Each holds a private key. "
                            + $"Keep {CertificateAuthority.AuthorityFile} off the cluster: it is needed only to make more.",
                    ],
                }
            )
        );
    }
}
