using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using Grid.Tests.Project;

namespace Grid.Tests.Commands;

public sealed class CallTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task The_manuals_request_gives_the_cells_of_the_command_and_their_types()
    {
        var said = await CallAsync(Assert.Single(Manual.Blocks("json")));
        var line = "forecast demo --models DNS --horizon 12 --set window=120 --format json";
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse((await _workspace.GridAsync(line.Split(' '))).Text), Rows(said)));
        var types = Of(said, "table").Single()["types"]!.AsArray().Select(type => (string)type!);
        Assert.Equal(["text", "month", "integer", .. Enumerable.Repeat("number", 7), "text", "date", "date"], types);
        Assert.Contains("simulated", Assert.Single(Texts(said, "warning")));
        Assert.Equal(0, (int)said[^1]["code"]!);
    }

    [Fact]
    public async Task A_long_result_comes_whole_in_several_lines()
    {
        var said = await CallAsync("""{"command": "simulate", "subject": "demo", "options": {"paths": 600, "model": "RW"}}""");
        var json = await _workspace.GridAsync("simulate", "demo", "--paths", "600", "--model", "RW", "--format", "json");
        Assert.InRange(Of(said, "rows").Count(), 2, 10);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(json.Text), Rows(said)));
    }

    [Fact]
    public async Task Any_name_that_a_study_allows_stays_text()
    {
        var names = Gen.String[Gen.Char["-=:.*?#'\"\\[]{}@~/ $;aλ利1"], 1, 8].Where(name => name == name.Trim());
        await names.SampleAsync(
            async name =>
            {
                var add = new JsonObject { [name] = new JsonObject { ["csv"] = "origin,horizon,maturity,forecast\n2019-12,1,12,3.5\n" } };
                var options = new { models = name, horizon = 1, at = 12, title = name };
                var said = await CallAsync(JsonSerializer.Serialize(new { command = "forecast", subject = "demo", add, options }));
                Assert.Equal("", (string)said[^1]["text"]!);
                var row = Assert.Single(Rows(said))!;
                Assert.Equal((name, 3.5), ((string)row["model"]!, (double)row["forecast"]!));
            },
            seed: "0000000000001",
            iter: 40,
            threads: 1
        );
    }

    [Theory]
    [InlineData("", "Standard input ended")]
    [InlineData("forecast demo", "The request is not valid")]
    [InlineData("""{"command": 1}""", "The request is not valid")]
    [InlineData("""{"command": "runs", "command": "runs"}""", "The request is not valid")]
    [InlineData("""{"command": "call"}""", "no command that a program can call")]
    [InlineData("""{"command": "runs", "option": {}}""", "no field 'option'")]
    [InlineData("""{"command": "runs", "options": {"window": 60}}""", "'window' is no option of runs")]
    [InlineData("""{"command": "runs", "options": {"format": "text"}}""", "'format' is no option")]
    [InlineData("""{"command": "runs", "options": {"offline": "no"}}""", "either true or false")]
    [InlineData("""{"command": "runs", "options": {"store": ""}}""", "store cannot be")]
    [InlineData("""{"command": "runs", "settings": {"seed": 1}}""", "runs takes no settings")]
    [InlineData("""{"command": "fit", "subject": "demo", "add": {"A": {"function": true}}}""", "Only run, forecast")]
    [InlineData("""{"command": "run", "subject": "demo", "add": {"dns": {"function": true}}}""", "has a model of that name")]
    [InlineData("""{"command": "run", "subject": "demo", "add": {"A": {"function": true}}}""", "Standard input ended")]
    [InlineData("""{"command": "run", "subject": "demo", "add": {"A": {"function": true}}}""" + "\n[]", "forecasts of A is not valid")]
    [InlineData("""{"command": "simulate", "subject": "demo", "add": {"A": {"function": true}}}""", "Say which with --model")]
    [InlineData("""{"command": "run", "subject": "demo", "options": {"model": "DNS"}}""", "The option models chooses")]
    [InlineData("""{"command": "run", "subject": "demo", "options": {"horizons": [1, null]}}""", "has a missing value")]
    [InlineData("""{"command": "run", "subject": "demo", "settings": {"macro": {"file": {"csv": ""}}}}""", "cannot hold a data frame")]
    [InlineData("""{"command": "run", "subject": {"csv": "date,3M\n2001-01,4\n2001-02,x4\n2001-03,5"}}""", "yields, line 3")]
    public async Task A_bad_request_ends_with_its_cause(string input, string cause)
    {
        var end = (await CallAsync(input))[^1];
        Assert.Equal(("end", 2), ((string)end["kind"]!, (int)end["code"]!));
        Assert.Contains(cause, (string)end["text"]!);
    }

    [Fact]
    public async Task A_failure_without_a_fault_gives_its_warnings_as_the_cause()
    {
        var add = """{"MINE": {"csv": "origin,horizon,maturity,forecast\n2001-12,1,12,3.5"}}""";
        var said = await CallAsync($$"""{"command": "simulate", "subject": "demo", "add": {{add}}, "options": {"model": "MINE"} }""");
        Assert.Equal(1, (int)said[^1]["code"]!);
        Assert.Contains("MINE", (string)said[^1]["text"]!);
    }

    private static IEnumerable<JsonNode> Of(JsonNode[] said, string kind) => said.Where(message => (string)message["kind"]! == kind);

    private static IEnumerable<string> Texts(JsonNode[] said, string kind) => Of(said, kind).Select(message => (string)message["text"]!);

    /// <summary>As <c>--format json</c> has them.</summary>
    private static JsonArray Rows(JsonNode[] said)
    {
        var names = Of(said, "table").Single()["names"]!.AsArray().Select(name => (string)name!).ToArray();
        return
        [
            .. from chunk in Of(said, "rows")
            let columns = chunk["columns"]!.AsArray()
            from row in Enumerable.Range(0, columns[0]!.AsArray().Count)
            select (JsonNode)new JsonObject(names.Select((name, i) => KeyValuePair.Create(name, columns[i]![row]?.DeepClone()))),
        ];
    }

    private async Task<JsonNode[]> CallAsync(string input)
    {
        var outcome = await _workspace.GridAsync(new StringReader(input), "call");
        Assert.Empty(outcome.Error);
        Assert.True(System.Text.Ascii.IsValid(outcome.Output));
        return Array.ConvertAll(outcome.Output.TrimEnd().Split('\n'), line => JsonNode.Parse(line)!);
    }
}
