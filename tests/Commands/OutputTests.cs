using System.Text.Json;

namespace Grid.Tests.Commands;

/// <summary>A finished run whose names would be markup, formulas or paths if they were not kept as text.</summary>
public sealed class AwkwardRun : IAsyncLifetime
{
    public const string Name = "../<b>run</b> & =1";

    public static readonly string[] Models = ["<script>window.hacked=1</script>", "=1+1", "a_b&c_{d}%\\x", "[red]", "../x"];

    internal Workspace Workspace { get; } = new();

    internal string Study => Workspace.PathOf("awkward.toml");

    public async ValueTask InitializeAsync()
    {
        var study = Samples.SmallStudy.Replace("decay = \"time-varying\"", "decay = \"time-varying\", volatility = \"garch\"");
        Workspace.Write(
            "awkward.toml",
            Models
                .Zip(["DNS", "RW", "FADNS", "TVL", "MIX"])
                .Aggregate(study, (text, names) => text.Replace($"\"{names.Second}\"", $"'{names.First}'"))
        );
        await Workspace.RowsAsync("run", Study, "--name", Name);
    }

    public ValueTask DisposeAsync()
    {
        Workspace.Dispose();
        return ValueTask.CompletedTask;
    }
}

public sealed class OutputTests(AwkwardRun run) : IClassFixture<AwkwardRun>
{
    [Theory]
    [InlineData("table", "model,horizon,maturity,from,to,count,rmspe,ratio")]
    [InlineData("forecasts", "model,origin,horizon,maturity,forecast,actual,lower_50,upper_50,lower_90,upper_90")]
    [InlineData("fits", "model,filter,window_end,status,iterations,log_likelihood,seconds")]
    [InlineData("weights", "combination,model,origin,horizon,maturity,weight")]
    [InlineData("tests", "test,model,horizon,maturity,statistic,p_value")]
    [InlineData("cspe", "model,horizon,maturity,target,cspe")]
    [InlineData("status", "run,study,state")]
    public async Task A_query_has_its_columns_and_says_in_every_format_that_the_data_are_simulated(string command, string columns)
    {
        var csv = await run.Workspace.GridAsync(command, AwkwardRun.Name, "--format", "csv");
        Assert.StartsWith(columns + ",", csv.Text);
        Assert.All(csv.Rows, row => Assert.Equal("simulated data", row["note"]));
        using var json = JsonDocument.Parse((await run.Workspace.GridAsync(command, AwkwardRun.Name, "--format", "json")).Text);
        Assert.Equal(csv.Rows.Count, json.RootElement.GetArrayLength());
        foreach (var format in new[] { "text", "markdown", "latex" })
        {
            Assert.Contains("simulated", (await run.Workspace.GridAsync(command, AwkwardRun.Name, "--format", format)).Text);
        }
    }

    [Fact]
    public async Task Names_stay_text()
    {
        async Task<string> TableAsync(string format) => (await run.Workspace.GridAsync("table", AwkwardRun.Name, "--format", format)).Text;
        var (text, markdown) = (await TableAsync("text"), await TableAsync("markdown"));
        using var json = JsonDocument.Parse(await TableAsync("json"));
        Assert.Equal(AwkwardRun.Models, json.RootElement.EnumerateArray().Select(row => row.GetProperty("model").GetString()).Distinct());
        Assert.All(AwkwardRun.Models, model => Assert.Contains($"\n{model} ", text));
        Assert.Equal(
            AwkwardRun.Models.Select(model => model == "=1+1" ? "'=1+1" : model),
            CsvRow.Parse(await TableAsync("csv")).Select(row => row["model"]).Distinct()
        );
        Assert.DoesNotMatch(@"(?<!\\)[<\[]", markdown);
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    [Fact]
    public async Task A_fit_in_sample_has_the_runs_likelihood()
    {
        var rows = await run.Workspace.RowsAsync("fit", run.Study, "--model", AwkwardRun.Models[2], "--to", "2000-05");
        var summary = rows.Where(row => row["section"] == "summary").ToDictionary(row => row["name"]);
        var stored = (await run.Workspace.RowsAsync("fits", AwkwardRun.Name, "--models", AwkwardRun.Models[2])).Single(row =>
            row["window_end"] == "2000-05"
        );
        Assert.Equal(stored["log_likelihood"], summary["log_likelihood"]["value"]);
        Assert.Equal(2 * 18 - 2 * stored.Number("log_likelihood"), summary["aic"].Number("value"), 1e-9);
        Assert.Equal(
            ["summary", "likelihood_ratio", "likelihood_ratio_p", "parameter", "error", "factor", "filtered", "smoothed", "correlation"],
            rows.Select(row => row["section"]).Distinct()
        );
    }

    [Theory]
    [InlineData("no run named", "table", "absent")]
    [InlineData("Did you mean '--horizon'", "table", AwkwardRun.Name, "--horizn", "1")]
    [InlineData("no horizon 3", "table", AwkwardRun.Name, "--horizon", "3")]
    [InlineData("no forecast for", "tests", AwkwardRun.Name, "--period", "1950-01:1951-01")]
    [InlineData("no replications", "tests", AwkwardRun.Name, "--test", "bootstrap")]
    [InlineData("replicates no paper", "compare", AwkwardRun.Name)]
    [InlineData("needs --cluster", "run", "demo", "--detach")]
    [InlineData("Did you mean 'demo'", "run", "dmeo")]
    [InlineData("postgres://", "silo")]
    public async Task A_bad_command_gets_one_line_and_exit_code_2(string words, params string[] arguments)
    {
        var outcome = await run.Workspace.GridAsync(arguments);
        Assert.Equal((2, "", 1), (outcome.Code, outcome.Output, outcome.Error.Count('\n')));
        Assert.Contains(words, outcome.Error);
    }
}
