using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Grid.Tests.Project;

/// <summary>The container, Kubernetes and systemd files are only read here, and held against the command that they start.</summary>
public sealed partial class DeploymentTests
{
    [Theory]
    [InlineData("compose.yaml")]
    [InlineData("kubernetes.yaml")]
    [InlineData("grid-silo.service")]
    public void Every_variable_is_one_that_a_silo_reads(string file)
    {
        var silo = Manual.Root.Subcommands.Single(command => command.Name == "silo");
        var help = string.Join(' ', silo.Options.Concat(Manual.Root.Options).Select(option => option.Description));
        var variables = Variable().Matches(Read(file)).Select(match => match.Value).Except(["GRID_PASSWORD", "GRID_USER"]).ToArray();
        Assert.Superset(new HashSet<string> { "GRID_STORE", "GRID_MEMBERSHIP" }, variables.ToHashSet());
        Assert.All(variables, variable => Assert.Contains($"[{variable}", help));
    }

    [Fact]
    public void Compose_starts_valid_silos_that_restart_and_opens_only_loopback_ports()
    {
        var services = Documents("compose.yaml").Single()["services"]!.AsObject();
        var silos = services
            .Where(service => service.Key.StartsWith("silo", StringComparison.Ordinal))
            .Select(service => service.Value!)
            .ToArray();
        Assert.Equal(3, silos.Length);
        Assert.All(silos, silo =>
        {
            Assert.Empty(Manual.Root.Parse(Words(silo["command"])).Errors);
            Assert.Equal(
                (Words(silo["command"])[^1], "unless-stopped"),
                ((string)silo["networks"]!["default"]!["ipv4_address"]!, (string)silo["restart"]!)
            );
            var gateway = Manual.Root.Parse(Words(silo["command"])).GetValue<int?>("--gateway-port");
            Assert.Equal([$"127.0.0.1:{gateway}:{gateway}"], Words(silo["ports"]));
            Assert.Null(silo["image"]);
            Assert.All(silo["depends_on"]!.AsObject(), needed => Assert.NotNull(services[needed.Key]!["healthcheck"]));
        });
        Assert.All(services.SelectMany(service => Words(service.Value!["ports"])), port => Assert.StartsWith("127.0.0.1:", port));
    }

    [Fact]
    public void Kubernetes_services_find_their_pods_and_probes_find_the_health_port()
    {
        var objects = Documents("kubernetes.yaml").ToLookup(document => (string?)document["kind"] == "Service");
        var pods = objects[false]
            .Select(workload => workload["spec"]!["template"]!)
            .ToDictionary(pod => (string)pod["metadata"]!["labels"]!["app"]!, pod => pod["spec"]!["containers"]![0]!);
        string Port(JsonNode container, JsonNode? name) =>
            (string)container["ports"]!.AsArray().Single(port => (string?)port!["name"] == (string?)name)!["containerPort"]!;
        Assert.All(objects[true].Select(service => service["spec"]!), service =>
            Assert.Equal(
                (string?)service["ports"]![0]!["port"],
                Port(pods[(string)service["selector"]!["app"]!], service["ports"]![0]!["targetPort"])
            )
        );

        var silo = pods["grid-silo"];
        var parsed = Manual.Root.Parse(Words(silo["args"]));
        Assert.Empty(parsed.Errors);
        Assert.All(["startupProbe", "readinessProbe", "livenessProbe"], probe =>
        {
            Assert.Equal($"{parsed.GetValue<int?>("--health-port")}", Port(silo, silo[probe]!["httpGet"]!["port"]));
            Assert.Matches("^/(healthz|readyz)$", (string?)silo[probe]!["httpGet"]!["path"]);
        });
    }

    [Theory]
    [InlineData("CITATION.cff", "version")]
    [InlineData("bindings/r/DESCRIPTION", "Version")]
    public void A_file_that_repeats_the_version_has_that_of_the_build(string file, string key) =>
        Assert.Contains($"{key}: {Client.Bundled.Release}", File.ReadAllLines(Repository.PathOf(file)));

    [Fact]
    public void The_image_and_the_unit_do_not_run_as_root()
    {
        Assert.Matches(@"\nUSER [1-9]\d*\n", Read("Dockerfile").Split("FROM")[^1]);
        Assert.Contains("\nDynamicUser=yes\n", Read("grid-silo.service"));
        Assert.Empty(Manual.Root.Parse(Read("grid-silo.service").Split("ExecStart=/opt/grid/grid ")[1].Split('\n')[0]).Errors);
    }

    [Fact]
    public void The_unit_has_no_specifier_that_an_older_systemd_lacks() => Assert.DoesNotContain("%d", Read("grid-silo.service"));

    /// <summary>An advisory that appears after a release would otherwise stop its build.</summary>
    [Fact]
    public async Task A_security_advisory_is_a_warning_and_no_error()
    {
        string[] question = ["msbuild", Repository.PathOf("src", "Client"), "-getProperty:WarningsNotAsErrors", "-nodeReuse:false"];
        var spared = (await ChildProcess.RunAsync("dotnet", question)).Text;
        Assert.All(["NU1900", "NU1901", "NU1902", "NU1903", "NU1904"], code => Assert.Contains(code, spared));
    }

    private static string Read(string file) => File.ReadAllText(Repository.PathOf("deploy", file));

    private static string[] Words(JsonNode? list) => [.. (list?.AsArray() ?? []).Select(word => (string)word!)];

    private static IEnumerable<JsonNode> Documents(string file) =>
        Read(file)
            .Split("\n---\n")
            .Select(document =>
                JsonSerializer.SerializeToNode(new Deserializer().Deserialize(new MergingParser(new Parser(new StringReader(document)))))!
            );

    [GeneratedRegex("GRID_[A-Z_]+")]
    private static partial Regex Variable();
}
