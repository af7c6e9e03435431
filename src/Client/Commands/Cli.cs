using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Grid.Client.Commands.Calls;
using Grid.Client.Output;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;

namespace Grid.Client.Commands;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

/// <summary>The <c>grid</c> command: parses the arguments, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class Cli
{
    public static Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation) =>
        GuardAsync(() => InvokeAsync(arguments, terminal, caller: null, cancellation), terminal, cancellation);

    public static async Task<int> InvokeAsync(string[] arguments, Terminal terminal, Caller? caller, CancellationToken cancellation)
    {
        var root = Root(terminal, caller);
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            throw new RefusedException(Explain(parsed));
        }

        var settings = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        var code = await parsed.InvokeAsync(settings, cancellation);
        await terminal.Output.FlushAsync(CancellationToken.None);
        return code;
    }

    /// <summary>Gives the work's exit code, or says its fault and gives that one's.</summary>
    public static async Task<int> GuardAsync(Func<Task<int>> work, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            return await work();
        }
        catch (Exception fault)
        {
            var (code, message) = fault switch
            {
                _ when cancellation.IsCancellationRequested => (ExitCode.Interrupted, "interrupted."),
                RefusedException => (ExitCode.BadInput, fault.Message),
                StoreException or IOException or UnauthorizedAccessException or TimeoutException => (ExitCode.Failed, fault.Message),
                _ => (ExitCode.Failed, $"unexpected {fault.GetType().Name}: {fault.Message} (GRID_DEBUG=1 shows where.)"),
            };
            terminal.Fault(terminal.Variable("GRID_DEBUG") == "1" ? fault.ToString() : message);
            return code;
        }
    }

    public static RootCommand Root(Terminal terminal, Caller? caller = null)
    {
        var root = new RootCommand(
            "Fits yield-curve models on every window of a recursive study, and compares\ntheir forecasts. Start with `grid run demo`."
        );
        var data = new Command("data", "Read or download data files.") { new DataShowCommand(), new DataFetchCommand() };
        CommandGroup[] groups =
        [
            new("Prepare a study", new InitCommand(), new StudiesCommand(), data, new DescribeCommand()),
            new("Run it", new RunCommand(), new RunsCommand(), new StatusCommand(), new CancelCommand(), new RemoveCommand()),
            new(
                "Judge its forecasts",
                new TableCommand(),
                new TestsCommand(),
                new SweepCommand(),
                new CompareCommand(),
                new ReportCommand()
            ),
            new("List its results", new ForecastsCommand(), new WeightsCommand(), new CspeCommand(), new FitsCommand()),
            new(
                "Use a model today",
                new FitCommand(),
                new ForecastCommand(),
                new SimulateCommand(),
                new RiskCommand(),
                new PremiaCommand()
            ),
            new(
                "Set up machines",
                new SiloCommand(),
                new SilosCommand(),
                new CertsCommand(),
                new DashboardCommand(),
                new CompletionCommand(),
                new CallCommand()
            ),
        ];
        var common = new CommonOptions(terminal, caller);
        common.AddTo(root);
        foreach (var command in groups.SelectMany(group => group.Commands))
        {
            root.Add(command);
        }

        foreach (var command in root.Subcommands.Concat(data.Subcommands).OfType<GridCommand>())
        {
            command.Bind(common);
        }

        root.Options.OfType<HelpOption>().Single().Action = new CommandIndex(groups);
        CompletionCommand.AddSuggestions(root);
        return root;
    }

    /// <summary>Whether a word in a list of arguments is rather a mistyped option, or the address that should follow one.</summary>
    public static bool IsStray(string word) => word.StartsWith('-') || word.Contains("://", StringComparison.Ordinal);

    private static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var known = command
            .Subcommands.Select(child => child.Name)
            .Concat(command.Options.Concat(parsed.RootCommandResult.Command.Options).Select(option => option.Name));

        var refused = parsed.CommandResult.Children.OfType<ArgumentResult>().Where(argument => argument.Errors.Any());
        var strays = refused.SelectMany(argument => argument.Tokens, (_, token) => token.Value).Where(IsStray);

        // A mistyped option may be followed by an address with a password in it, so only the first stray word is repeated.
        var cause = parsed.UnmatchedTokens.Concat(strays).Select(token => token.Split('=')[0]).FirstOrDefault() switch
        {
            null => parsed.Errors[0].Message,
            var word when word.Contains('@') => "There is an argument too many.",
            var word => $"'{word}' is not understood here. Did you mean '{Words.Nearest(word, known)}'?",
        };
        var path = command
            .Parents.OfType<Command>()
            .Where(parent => parent is not RootCommand)
            .Append(command)
            .Where(step => step is not RootCommand);
        return $"{cause} See `{string.Join(' ', ["grid", .. path.Select(step => step.Name), "--help"])}`.";
    }
}
