using System.CommandLine;
using Grid.Client.Commands.Calls;
using Grid.Client.Data;
using Grid.Client.Output;
using Grid.Client.Reading.Cells;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Studies;

namespace Grid.Client.Commands;

/// <summary>One call of a command: its arguments, with the GRID_* variables behind them.</summary>
internal sealed class Invocation(CommonOptions common, ParseResult parsed, CancellationToken cancellation)
{
    public Terminal Terminal => common.Terminal;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Null unless a program has asked for the command through <c>grid call</c>.</summary>
    public Caller? Caller => common.Caller;

    public OutputFormat Format { get; } =
        common.Caller is not null || parsed.CommandResult.Command is CallCommand
            ? OutputFormat.Json
            : parsed.GetValue(common.Format) ?? FormatOf(Variable(common.Terminal, common.Format) ?? "text");

    public bool WantsData => Terminal.IsData(Format);

    public string Store => Setting(common.Store) ?? Path.Combine(".grid", "grid.db");

    /// <summary>A store on the command line goes before a cluster that only a variable names.</summary>
    public string? Cluster => parsed.GetValue(common.Cluster) ?? (parsed.GetValue(common.Store) is null ? Setting(common.Cluster) : null);

    public string? Certificate => Setting(common.Certificate);

    public bool Insecure => Setting(common.Insecure);

    public bool TracesAllFits => Terminal.Variable("GRID_TRACE") == "all";

    public DataFolder DataFolder =>
        new(
            Setting(common.Data) ?? DataFolder.DefaultPath,
            Terminal.Variable("GRID_DATA_MIRROR") is { Length: > 0 } mirror ? mirror : null,
            Terminal.Note
        )
        {
            Offline = Setting(common.Offline),
            UserAgent = Terminal.Variable("GRID_USER_AGENT") is { Length: > 0 } agent ? agent : null,
        };

    public StudyLoader Loader => new(DataFolder, Terminal.Note);

    /// <summary>Those that a program has sent, by the names that stand for them in place of paths.</summary>
    public IReadOnlyDictionary<string, InputFile> Tables => Caller?.Request.Tables ?? [];

    public InputFile Read(string path) => InputFile.SentOrRead(Tables, path);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>An option's value, or else its variable's.</summary>
    public string? Setting(Option<string?> option) => parsed.GetValue(option) ?? Variable(Terminal, option);

    public bool Setting(Option<bool> option) => parsed.GetValue(option) || Variable(Terminal, option) is "1" or "true";

    public int? Setting(Option<int?> option, int least, int most)
    {
        if (parsed.GetValue(option) is not null || Variable(Terminal, option) is not { } text)
        {
            return parsed.GetValue(option);
        }

        return OptionKinds.ParseInteger(text, least, most)
            ?? throw new RefusedException($"{VariableName(option)} must be a whole number from {least} to {most}.");
    }

    public int Show(params IEnumerable<Listing> listings)
    {
        Terminal.Show(Format, listings);
        return ExitCode.Done;
    }

    /// <summary>Results by model, which as data get the columns of the study's sweeps.</summary>
    public int Show(Study study, params IEnumerable<Listing> listings) =>
        Show(WantsData ? listings.Select(listing => VariantColumns.AddTo(listing, study)) : listings);

    private static OutputFormat FormatOf(string word) =>
        Words.Parse<OutputFormat>(word)
        ?? throw new RefusedException($"GRID_FORMAT must be one of {string.Join(", ", Words.All<OutputFormat>())}.");

    private static string VariableName(Option option) => "GRID_" + option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant();

    private static string? Variable(Terminal terminal, Option option) =>
        terminal.Variable(VariableName(option)) is { Length: > 0 } value ? value : null;
}
