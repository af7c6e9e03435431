using System.IO.Pipes;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Grid.Tests.Cluster;

[Collection(nameof(Alone))]
public sealed class CallerTests(SharedCluster shared) : IClassFixture<SharedCluster>
{
    [Fact]
    public async Task A_programs_run_stops_with_its_input_and_is_found_by_the_options_that_it_was_given()
    {
        var client = (await shared.WithSilosAsync(1)).Client;
        using var writing = new AnonymousPipeServerStream(PipeDirection.Out);
        using var input = new StreamReader(new AnonymousPipeClientStream(PipeDirection.In, writing.ClientSafePipeHandle));
        var request = new { command = "run", subject = "demo", options = new { bootstrap = 1000 } };
        writing.Write([.. JsonSerializer.SerializeToUtf8Bytes(request), (byte)'\n']);
        var calling = client.GridAsync(input, "call", "--attached");
        await ChildProcess.UntilAsync(async () => (await client.RowsAsync("runs")).Any(run => run.Number("fits_done") > 0), "a fit");

        writing.Close();
        var outcome = await calling;
        Assert.Equal(130, outcome.Code);
        var run = JsonNode.Parse(outcome.Output.Split('\n').Single(line => line.Contains("\"kind\":\"run\"")))!;
        using var elsewhere = new Workspace();
        var status = new { command = "status", subject = run["name"], options = run["options"], run_key = run["key"] };
        Assert.Contains("interrupted", (await elsewhere.GridAsync(new StringReader(JsonSerializer.Serialize(status)), "call")).Text);
    }
}
