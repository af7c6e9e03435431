using System.CommandLine;
using System.Text.RegularExpressions;
using Grid.Client.Commands;

namespace Grid.Tests.Project;

/// <summary>The README, the pages under docs, and the command that they describe.</summary>
internal static partial class Manual
{
    public static RootCommand Root => Cli.Root(new(TextWriter.Null, TextWriter.Null, _ => null));

    public static IEnumerable<Command> Commands => Root.Subcommands.SelectMany(command => command.Subcommands.DefaultIfEmpty(command));

    public static string[] Pages => [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Order()];

    public static string Page(string name) => File.ReadAllText(Repository.PathOf("docs", name));

    /// <summary>The fenced blocks of one language.</summary>
    public static IEnumerable<string> Blocks(string language) =>
        Pages
            .SelectMany(page => Fence().Matches(File.ReadAllText(page)))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    /// <summary>The arguments of each <c>grid</c> command in some lines, without comments and redirections.</summary>
    public static IEnumerable<string[]> Calls(string text) =>
        Call().Matches(text).Select(call => Word().Matches(call.Groups[1].Value).Select(word => word.Value.Trim('"')).ToArray());

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"^(?:(?:  e\.g\. )?grid|dotnet run --project src/Client --) ([^#>\n]+)", RegexOptions.Multiline)]
    private static partial Regex Call();
}
