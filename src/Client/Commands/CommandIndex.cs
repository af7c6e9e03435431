using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Grid.Client.Commands;

/// <summary>Commands that serve one purpose.</summary>
internal sealed record CommandGroup(string Purpose, params Command[] Commands);

/// <summary><c>grid --help</c>, on one screen. A command's own help stays that of the library, with its options and examples.</summary>
internal sealed class CommandIndex(CommandGroup[] groups) : SynchronousCommandLineAction
{
    private readonly HelpAction _ofCommand = new();

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        if (parseResult.CommandResult.Command is not RootCommand root)
        {
            return _ofCommand.Invoke(parseResult);
        }

        var width = groups.Max(group => group.Purpose.Length);
        var lines = groups.Select(group => $"  {group.Purpose.PadRight(width)}   {Names(group.Commands)}");
        parseResult.InvocationConfiguration.Output.Write(
            $"""
            {root.Description}

            Usage: grid COMMAND [options]

            {string.Join('\n', lines)}

            Options of every command:
              {string.Join("\n  ", root.Options.Where(option => option.Recursive).Chunk(5).Select(Names))}

            `grid COMMAND --help` explains a command and its options, with examples.
            `grid --version` gives the release.

            """
        );
        return ExitCode.Done;
    }

    private static string Names(IEnumerable<Symbol> symbols) => string.Join(", ", symbols.Select(symbol => symbol.Name));
}
