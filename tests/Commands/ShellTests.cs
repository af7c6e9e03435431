using Grid.Client.Commands;
using Grid.Tests.Project;

namespace Grid.Tests.Commands;

/// <summary>What a person at a terminal meets: the help, the end of a run, and completion.</summary>
public sealed class ShellTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task The_help_names_every_command_on_one_screen_and_each_has_its_examples()
    {
        var help = (await _workspace.GridAsync("--help")).Text;
        Assert.InRange(help.Count('\n'), 10, 23);
        Assert.All(help.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.All(Manual.Root.Subcommands, command => Assert.Matches($" {command.Name}[,\n]", help));
        Assert.Contains("e.g. grid table demo", (await _workspace.GridAsync("table", "--help")).Text);
    }

    [Fact]
    public async Task A_run_ends_on_one_screen_with_its_best_models_and_its_warnings()
    {
        var models = Enumerable.Range(24, 30).Select(window => $"{{ name = 'W{window}', curve = 'none', window = {window} }}");
        var study = _workspace.Write(
            "many.toml",
            "horizons = [1, 2, 3, 4, 5, 6, 7, 8, 9]\nfirst_origin = '1994-12'\n"
                + "yields = { simulate = true, to = '1996-12', maturities = [12, 60] }\n"
                + $"model = [{string.Join(", ", models)}]"
        );
        var summary = (await _workspace.GridAsync("run", study, "--name", "my run")).Text;
        Assert.InRange(summary.Count('\n'), 15, 22);
        Assert.All(["simulated", "more are not shown", "`grid table \"my run\"`", "9 months"], words =>
            Assert.Contains(words, summary.Replace('\n', ' '))
        );

        var traces = (await _workspace.RowsAsync("table", "my run", "--horizon", "1,2,4,5,7,9")).Where(row => row["maturity"] == "trace");
        var ranking = traces.GroupBy(row => row["model"]).OrderBy(model => model.Average(row => row.Number("ratio")));
        var shown = summary.Split('\n').Select(line => line.Split(' ')[0]).Where(word => word is ['W', _, _]).ToArray();
        Assert.Equal(ranking.Select(model => model.Key).Prepend("W24").Distinct().Take(shown.Length), shown);
    }

    /// <summary>Other tests read through pipes, where there is no progress bar.</summary>
    [Fact]
    public async Task A_run_shows_its_progress_on_a_real_terminal_and_ends_well()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's `script`, which gives a command a terminal.");
        var command = $"'{ChildProcess.GridProgram}' run '{_workspace.Write("small.toml", Samples.SmallStudy)}'";
        _workspace.Variables["TERM"] = "xterm";
        string[] onTerminal = ["-qec", $"stty cols 100 rows 24; {command}", "/dev/null"];
        using var child = new ChildProcess(Needs.Program("script"), onTerminal, _workspace.Variables);
        var screen = await child.EndAsync();
        Assert.True(screen.Code == 0, screen.Output);
        Assert.Matches(@"\d+/192 fits", screen.Output);
        Assert.Contains("grid table small", screen.Output);
    }

    [Theory]
    [InlineData("ta", "table")]
    [InlineData("data sh", "show")]
    [InlineData("run dem", "demo demand.toml")]
    [InlineData("run djo", "djodikromo-2016")]
    [InlineData("run demo --no-l", "--no-look-ahead")]
    [InlineData("table demo --format ", "csv json latex markdown text")]
    [InlineData("tests demo --test rea", "reality-check")]
    public async Task Bash_completes_a_line(string line, string expected)
    {
        Needs.Signals();
        var words = string.Join(' ', line.Split(' ').Select(word => $"'{word}'"));
        var script = $$"""
            PATH='{{AppContext.BaseDirectory}}':$PATH
            cd '{{Path.GetDirectoryName(_workspace.Write("demand.toml", ""))}}'
            eval "$(grid completion bash)"
            COMP_WORDS=(grid {{words}})
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _grid
            echo "${COMPREPLY[*]}"
            """;
        Assert.Equal(expected, (await ChildProcess.RunAsync(Needs.Program("bash"), "-c", script)).Text.Trim());
    }

    [Theory]
    [InlineData("2>&-")]
    [InlineData("2</dev/null")]
    public async Task A_refusal_keeps_its_exit_code_when_standard_error_cannot_be_written(string redirection)
    {
        Needs.Signals();
        var script = $"'{ChildProcess.GridProgram}' describe nothing {redirection}";
        Assert.Equal(2, (await ChildProcess.RunAsync(Needs.Program("bash"), "-c", script)).Code);
    }

    [Fact]
    public void The_dashboard_sets_its_variable_in_the_words_of_the_systems_shell()
    {
        Assert.Equal("$env:A = \"b\"", DashboardCommand.Assignment("A", "b", windows: true));
        Assert.Equal("export A=b", DashboardCommand.Assignment("A", "b", windows: false));
    }
}
