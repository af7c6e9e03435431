using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Grid.Client;
using Grid.Client.Comparison;
using Grid.Client.Reading;
using Grid.Client.Studies;
using Grid.Numerics.Combinations;
using Grid.Numerics.Families;
using Grid.Numerics.Studies;
using Grid.Tests.Studies;

namespace Grid.Tests.Project;

public sealed partial class ManualTests
{
    /// <summary>Those that need a download, a cluster, a dashboard or a request are only parsed.</summary>
    [Fact]
    public async Task Every_example_in_the_manual_and_the_help_parses_and_the_offline_ones_run()
    {
        using var workspace = new Workspace();
        workspace.Write("yields.csv", Samples.Csv(Samples.Yields(130)));
        workspace.Write(
            "macro.csv",
            Samples.Csv(Samples.Yields(130).Map((t, i, _) => Math.Sin(t * (i + 1.0))), label: maturity => $"series{maturity}")
        );
        workspace.Write("us.csv", Samples.Csv(Samples.Yields(120)));
        workspace.Write("uk.csv", Samples.Csv(Samples.Yields(110), scale: 1.2));
        workspace.Write("bonds.csv", Manual.Blocks("text").Single(block => block.StartsWith("maturity,", StringComparison.Ordinal)));
        workspace.Write("path.csv", Manual.Blocks("text").Single(block => block.StartsWith("horizon,", StringComparison.Ordinal)));
        var calls = Manual
            .Blocks("sh")
            .Concat(Manual.Commands.Select(command => command.Description!))
            .SelectMany(Manual.Calls)
            .DistinctBy(call => string.Join(' ', call))
            .ToArray();
        Assert.All(calls, call => Assert.Empty(Manual.Root.Parse(call).Errors));
        Assert.All(Manual.Commands, command => Assert.NotEmpty(Manual.Calls(command.Description!)));

        string[] live = ["us-treasury", "adrian-crump-moench-2013", "wu-xia-2016"];
        string[] costly = ["--cluster", "--detach", "--bootstrap"];
        string[] elsewhere = [.. PublishedCell.Papers, .. live, "fetch", "silo", "dashboard", "call", .. costly];
        var offline = calls.Where(call => !call.Intersect(elsewhere).Any()).OrderBy(call => call[0] == "remove").ToArray();
        Assert.InRange(offline.Length, 30, 200);
        foreach (var call in offline)
        {
            // Only a process of its own has the workspace as its current folder.
            using var child = call is [not "report", "demo", ..] && !call.Contains("--each") ? null : ChildProcess.Grid(workspace, call);
            var outcome = await (child?.EndAsync() ?? workspace.GridAsync(call));
            Assert.True(outcome.Code == 0, $"grid {string.Join(' ', call)}: {outcome.Error}");
        }
    }

    [Fact]
    public async Task The_screen_in_the_readme_is_what_the_command_prints()
    {
        using var workspace = new Workspace();
        var lines = Assert.Single(Manual.Blocks("console")).Split('\n', 2);
        var outcome = await workspace.GridAsync(lines[0]["$ grid ".Length..].Split(' '));
        Assert.StartsWith(lines[1], outcome.Text.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void Every_study_in_the_manual_is_valid()
    {
        Assert.NotEmpty(Manual.Blocks("toml"));
        Assert.All(Manual.Blocks("toml"), study => Assert.NotEmpty(StudyReader.Read("manual", "manual", "", study).Study.Models));
    }

    [Fact]
    public void The_manual_names_every_key_choice_command_and_option()
    {
        var manual = string.Concat(Manual.Pages.Select(File.ReadAllText));
        Assert.All(
            [
                .. StudyReader.Keys,
                .. DataKeys.YieldKeys,
                .. DataKeys.MacroKeys,
                .. StudyReader.BootstrapKeys,
                .. CombinationReader.Keys,
                .. Words.All<Weighting>(),
                .. LookAhead.All,
            ],
            word => Assert.Matches($@"`\[*{word}\]*`", manual)
        );
        Assert.All(Manual.Commands, command => Assert.Matches($"grid (data )?{command.Name}", manual));
        Assert.All(Manual.Commands.SelectMany(command => command.Options).Concat(Manual.Root.Options), option =>
            Assert.Contains(option.Name, manual)
        );
    }

    [Fact]
    public void Every_setting_of_a_model_has_a_row_with_its_default_and_each_choice_is_named()
    {
        var manual = string.Concat(Manual.Pages.Select(File.ReadAllText));
        var rows = manual.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal)).ToArray();
        Assert.All(SpecReader.Settings.Except(new DriftFamily().Settings), setting =>
        {
            // A key whose choices fill a table heads it, and the table marks the default.
            var own = string.Concat(rows.Where(row => row.Split('|')[1].Contains($"`{setting.Key}`")));
            Assert.True(own.Length > 0, $"No table has a row for {setting.Key}.");
            if (setting.Default is double or int)
            {
                Assert.Contains(Convert.ToString(setting.Default, CultureInfo.InvariantCulture)!, own);
            }

            var choices = setting.Default is Enum choice ? Enum.GetNames(choice.GetType()) : [];
            Assert.All(choices, name => Assert.Contains($"`{JsonNamingPolicy.KebabCaseLower.ConvertName(name)}`", manual));
        });
        Assert.All(SpecReader.FamilyNames, family => Assert.Matches($"[`\"]{family}[`\"]", manual));
    }

    [Fact]
    public void Every_reading_option_has_a_row_with_its_flag_key_and_choices()
    {
        var rows = Manual.Page("data.md").Split('\n').Select(line => line.Split('|')).Where(cells => cells.Length == 5).ToArray();
        Assert.All(ReadOption.All, option =>
        {
            var row = Assert.Single(rows, cells => cells[1].Contains($"`{option.Flag}`") && cells[2].Contains($"`{option.Key}`"));
            Assert.All(option.Choices, choice => Assert.Contains($"`{choice}`", row[3]));
        });
    }

    [Fact]
    public void The_family_in_the_manual_is_the_one_that_is_tested() =>
        Assert.Contains(Assert.Single(Manual.Blocks("cs")), File.ReadAllText(Repository.PathOf("tests", "Studies", "DriftFamily.cs")));

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(
            Manual.Pages.SelectMany(
                page => Link().Matches(File.ReadAllText(page)),
                (page, link) => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            ),
            target => Assert.True(Path.Exists(target))
        );

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();
}
