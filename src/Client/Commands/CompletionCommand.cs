using System.CommandLine;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands;

/// <summary>The scripts know no command or option: at each Tab they ask the parser, through its <c>[suggest]</c> directive.</summary>
internal sealed class CompletionCommand : GridCommand
{
    private readonly Argument<string> _shell;

    public CompletionCommand()
        : base(
            "completion",
            "Print a script that completes commands and options in a shell. Its first lines say where to put it.",
            "completion bash",
            "completion powershell"
        ) => _shell = Add(new Argument<string>("shell") { CompletionSources = { _ => Shells } });

    private static IEnumerable<string> Shells => Bundled.Names("completion");

    /// <summary>Offers the choices of each option as users type them, and the bundled studies, whose names their runs take too.</summary>
    public static void AddSuggestions(Command command)
    {
        foreach (var option in command.Options.Where(option => Nullable.GetUnderlyingType(option.ValueType) is { IsEnum: true }))
        {
            option.CompletionSources.Clear();
            option.CompletionSources.Add(option.HelpName!.Split('|'));
        }

        foreach (var argument in command.Arguments.Where(argument => argument.Name is "study" or "run"))
        {
            argument.HelpName = argument.Name;
            argument.CompletionSources.Add(_ => StudyFile.BundledNames);
        }

        foreach (var child in command.Subcommands)
        {
            AddSuggestions(child);
        }
    }

    protected override async Task<int> ExecuteAsync(Invocation call)
    {
        var shell = Words.Match(call.Get(_shell), Shells)
            ?? throw new RefusedException($"The shell must be one of {string.Join(", ", Shells)}.");
        await call.Terminal.Output.WriteAsync(Bundled.ReadText($"completion/{shell}"));
        return ExitCode.Done;
    }
}
