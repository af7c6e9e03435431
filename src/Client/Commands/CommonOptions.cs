using System.CommandLine;
using Grid.Client.Commands.Calls;
using Grid.Client.Output;

namespace Grid.Client.Commands;

/// <summary>The options of every command. Each may also be set by a variable: --store by GRID_STORE, and so on.</summary>
internal sealed class CommonOptions(Terminal terminal, Caller? caller = null)
{
    public Terminal Terminal { get; } = terminal;

    public Caller? Caller { get; } = caller;

    public Option<string?> Store { get; } =
        OptionKinds.Text("--store", "PATH|URL", "An SQLite file or a postgres:// URL. [GRID_STORE; default .grid/grid.db]");

    public Option<string?> Data { get; } = OptionKinds.Text("--data", "DIR", "The folder of downloaded data sets. [GRID_DATA]");

    public Option<bool> Offline { get; } =
        OptionKinds.Flag("--offline", "Use the data folder as it is, and never download. [GRID_OFFLINE=1]");

    public Option<OutputFormat?> Format { get; } =
        OptionKinds.Choice<OutputFormat>("--format", "How results are written. [GRID_FORMAT; default text]");

    public Option<string?> Cluster { get; } =
        OptionKinds.Text("--cluster", "HOST:PORT,...", "Use a cluster through these gateways, not a local store. [GRID_CLUSTER]");

    public Option<string?> Certificate { get; } =
        OptionKinds.Text("--certificate", "FILE", "A certificate from `grid certs`, for mutual TLS. [GRID_CERTIFICATE]");

    public Option<bool> Insecure { get; } =
        OptionKinds.Flag("--insecure", "Allow a cluster beyond loopback without TLS. [GRID_INSECURE=1]");

    public void AddTo(RootCommand root)
    {
        foreach (var option in new Option[] { Store, Data, Offline, Format, Cluster, Certificate, Insecure })
        {
            option.Recursive = true;
            root.Options.Add(option);
        }
    }
}
