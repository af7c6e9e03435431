using System.CommandLine;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Studies;
using Grid.Grains.Contracts;

namespace Grid.Client.Commands.Calls;

/// <summary>
/// A program's request as a command line, and what no command line can hold. The command's own options say what each name means,
/// so a caller needs no list of them.
/// </summary>
internal sealed class CallRequest
{
    private static readonly string[] Fields = ["command", "subject", "options", "settings", "add", "run_key", "figure"];

    /// <summary>How the help names a value that is a path.</summary>
    private static readonly string[] PathWords = ["FILE", "DIR", "PATH"];

    private readonly Command _command;
    private readonly Dictionary<string, Option> _options;
    private readonly List<string> _words;

    public CallRequest(string json, RootCommand root)
    {
        try
        {
            var request = Members(JsonNode.Parse(json), "The request");
            if (request.Select(field => field.Key).Except(Fields).FirstOrDefault() is { } unknown)
            {
                throw new RefusedException($"A request has no field {Sheet.Quote(unknown)}. It has {string.Join(", ", Fields)}.");
            }

            _words = [.. ((string?)request["command"] ?? "").Split(' ')];
            _command = Find(root, _words);
            _options = _command
                .Options.Concat(root.Options.Where(option => option.Recursive))
                .ExceptBy(["--help", "--format"], option => option.Name)
                .ToDictionary(option => option.Name[2..].Replace('-', '_'));
            RunKey = (string?)request["run_key"];
            WantsFigure = (bool?)request["figure"] ?? false;
            Read(request);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new RefusedException($"The request is not valid: {fault.Message}");
        }
    }

    public string[] CommandLine => [.. _words];

    /// <summary>The tables that came with it, under the names that stand for them in place of paths.</summary>
    public Dictionary<string, InputFile> Tables { get; } = [];

    public List<KeySetting> Settings { get; } = [];

    /// <summary>The models whose forecasts the caller makes when it is asked.</summary>
    public List<string> Functions { get; } = [];

    /// <summary>That of the run which the caller means, whatever has been stored under its name since.</summary>
    public string? RunKey { get; }

    public bool WantsFigure { get; }

    private bool TakesStudy => _options.ContainsKey("set");

    /// <summary>Null for anything but <c>{"csv": TEXT}</c>.</summary>
    public static string? CsvOf(JsonNode? value) =>
        value is JsonObject { Count: 1 } table && table["csv"] is JsonValue text && text.TryGetValue(out string? csv) ? csv : null;

    public static InputFile FileOf(string name, string csv) =>
        Encoding.UTF8.GetBytes(csv) is var bytes && bytes.Length <= Limits.FileBytes
            ? new(name, bytes)
            : throw new RefusedException($"{name}: as text, the table is larger than the limit of {Limits.FileBytes >> 20} MB.");

    /// <summary>An empty array counts as an empty object, since R has one list for both.</summary>
    public static JsonObject Members(JsonNode? value, string subject) =>
        value is null or JsonArray { Count: 0 } ? []
        : value as JsonObject ?? throw new RefusedException($"{subject} needs values by name.");

    private static GridCommand Find(RootCommand root, List<string> path) =>
        path.Aggregate<string, Command?>(root, (parent, name) => parent?.Subcommands.FirstOrDefault(child => child.Name == name))
            is GridCommand command and not (CallCommand or CompletionCommand)
            ? command
            : throw new RefusedException($"{Sheet.Quote(string.Join(' ', path))} is no command that a program can call.");

    private static JsonNode?[] Items(JsonNode? value) => value is JsonArray items ? [.. items] : value is null ? [] : [value];

    /// <summary>No shell has done this.</summary>
    private static string FromHome(string path) =>
        path is ['~', '/' or '\\', .. var rest] ? Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest) : path;

    private void Read(JsonObject request)
    {
        foreach (var (name, source) in Members(request["add"], "add"))
        {
            AddModel(name, source);
        }

        // A study has one argument, and any further files of yields are those of an option.
        var subjects = Array.ConvertAll(Items(request["subject"]), subject => Word("yields", subject));
        subjects = _command.Arguments.Any(argument => argument.Name == "run") ? subjects : Array.ConvertAll(subjects, FromHome);
        var arguments = TakesStudy ? Math.Min(1, subjects.Length) : subjects.Length;
        _words.AddRange(subjects[arguments..].Select(file => $"--yields={file}"));
        foreach (var (name, value) in Members(request["options"], "options").Where(option => option.Value is not null))
        {
            AddKeyword(name.TrimEnd('_'), value!);
        }

        foreach (var (key, value) in Members(request["settings"], "settings"))
        {
            Settings.AddRange(TakesStudy ? CallSettings.Of(key, value) : throw new RefusedException($"{_command.Name} takes no settings."));
        }

        _words.AddRange(["--", .. subjects[..arguments]]);
    }

    private void AddModel(string name, JsonNode? source)
    {
        if (_command is not (RunCommand or ForecastCommand or SimulateCommand or RiskCommand))
        {
            throw new RefusedException("Only run, forecast, simulate and risk can add forecasts that are made elsewhere.");
        }

        var isFunction = source is JsonObject { Count: 1 } kind && kind.ContainsKey("function");
        Functions.AddRange(isFunction ? [name] : []);
        var file =
            isFunction ? $"function {name}"
            : CsvOf(source) is null ? Path.GetFullPath(FromHome(Word("add", source)))
            : Word($"forecasts of {name}", source);
        Settings.Add(KeySetting.Adding(name, file));
    }

    /// <summary>An option of the command, or else a key of the study.</summary>
    private void AddKeyword(string name, JsonNode value)
    {
        var isKey = TakesStudy && StudyReader.Keys.Contains(name);
        var isSection = value is JsonObject && CsvOf(value) is null;

        // To a forecast, `horizons` means its own and not those of a backtest.
        var option = _options.GetValueOrDefault(name) ?? (name == "horizons" ? _options.GetValueOrDefault("horizon") : null);
        if (isKey && (option is null || isSection))
        {
            Settings.AddRange(CallSettings.Of(name, value));
        }
        else if (option is null)
        {
            var nearest = Words.Nearest(name, _options.Keys.Concat(TakesStudy ? StudyReader.Keys : []));
            var kinds = TakesStudy ? $"option of {_command.Name} and no key of a study" : $"option of {_command.Name}";
            throw new RefusedException($"{Sheet.Quote(name)} is no {kinds}. Did you mean '{nearest}'?");
        }
        else if (option.ValueType == typeof(bool))
        {
            _words.AddRange(
                value.GetValueKind() switch
                {
                    JsonValueKind.True => [option.Name],
                    JsonValueKind.False => [],
                    _ => throw new RefusedException($"{name} is either true or false."),
                }
            );
        }
        else
        {
            var isPath = PathWords.Any(word => option.HelpName?.StartsWith(word, StringComparison.Ordinal) == true);
            var values =
                !isSection ? Items(value).Select(item => Word(name, item))
                : !isPath ? value.AsObject().Select(pair => $"{pair.Key}={Word(name, pair.Value)}")
                : throw new RefusedException($"{name} takes a path or a data frame, and not values by name.");

            // Joined to its option, a value cannot be taken for another option.
            _words.AddRange(values.Select(word => $"{option.Name}={(isPath ? FromHome(word) : word)}"));
        }
    }

    /// <param name="name">For a message, and for the value if it is a table.</param>
    private string Word(string name, JsonNode? value)
    {
        if (CsvOf(value) is { } csv)
        {
            var free = Enumerable.Range(1, Tables.Count + 1).Select(n => n == 1 ? name : $"{name} {n}").Except(Tables.Keys).First();
            Tables[free] = FileOf(free, csv);
            return free;
        }

        return value?.GetValueKind() switch
        {
            JsonValueKind.String when (string)value! is [_, ..] text => text,
            JsonValueKind.Number => ExactPanel.Text((double)value!),
            _ => throw new RefusedException($"{name} cannot be {Sheet.Quote(value?.ToJsonString() ?? "null")}."),
        };
    }
}
