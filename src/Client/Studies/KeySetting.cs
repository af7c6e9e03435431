using System.IO.Enumeration;
using Grid.Client.Output;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;

namespace Grid.Client.Studies;

/// <summary>
/// One <c>--set</c>: <c>key=value</c>, <c>table.key=value</c>, or <c>model.NAME.key=value</c> and the same for a combination.
/// </summary>
/// <param name="Name">Of models or combinations, with * and ? as wildcards.</param>
/// <param name="Value">Empty to take the key out.</param>
internal sealed record KeySetting(string Text, string? Table, string? Name, string Key, string Value)
{
    /// <summary>Starts the comments that keep the settings at the end of a run's study text.</summary>
    private const string Comment = "# Changed by --set ";

    public static readonly string[] NamedTables = ["model", "combination"];

    /// <summary>Whether it is <c>model.NAME.vary.key=values</c>.</summary>
    public bool Varies { get; private init; }

    /// <summary>Whether it must add a model, under a name that has no wildcards and is not yet taken.</summary>
    public bool IsNewModel { get; private init; }

    /// <summary>Whether a key says what a model or combination is made of. Only these add one, so a misspelt name cannot.</summary>
    public static bool Defines(string key) => key is "like" or "members" or "family" or "file";

    /// <summary>For a name that may hold any character.</summary>
    public static KeySetting OfNamed(string table, string name, string key, string value) =>
        new(TextTable.Printable($"{table}.{name}.{key}={value}"), table, name, key, value);

    public static KeySetting Adding(string model, string file) =>
        OfNamed("model", model, "file", TomlText.Value(file)) with { IsNewModel = true };

    public static KeySetting Parse(string text)
    {
        var sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var path = sides[0].Split('.');
        if (sides.Length < 2 || path.Contains("") || text.Any(char.IsControl))
        {
            throw new RefusedException($"--set needs KEY=VALUE on one line, such as macro.transformation=none, not {Sheet.Quote(text)}.");
        }

        // A name may hold dots itself, as TVW-0.05 does.
        return (NamedTables.Contains(path[0]), path.Length) switch
        {
            (true, > 3) when path is ["model", .., TomlSection.Vary, _] =>
                new(text, path[0], string.Join('.', path[1..^2]), path[^1], sides[1]) { Varies = true },
            (true, > 2) => new(text, path[0], string.Join('.', path[1..^1]), path[^1], sides[1]),
            (true, _) => throw Refusal(text, $"name the {path[0]} and its key, as in {path[0]}.NAME.window=60. The name * stands for all."),
            (false, 1) => new(text, null, null, path[0], sides[1]),
            _ => new(text, path[0], null, string.Join('.', path[1..]), sides[1]),
        };
    }

    public static string Record(string studyText, IEnumerable<string> settings) =>
        studyText + string.Concat(settings.Select(setting => $"\n{Comment}{setting}"));

    public static string[] RecordedIn(string studyText) =>
        [.. studyText.Split('\n').Where(line => line.StartsWith(Comment, StringComparison.Ordinal)).Select(line => line[Comment.Length..])];

    public RefusedException Fault(string cause) => IsNewModel ? new($"Cannot add {Sheet.Quote(Name!)}: {cause}") : Refusal(Text, cause);

    public bool Covers(string name) =>
        name.Equals(Name, StringComparison.OrdinalIgnoreCase) || (!IsNewModel && FileSystemName.MatchesSimpleExpression(Name, name));

    private static RefusedException Refusal(string text, string cause) => new($"--set {Sheet.Quote(text)}: {cause}");
}
