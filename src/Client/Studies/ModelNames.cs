using System.IO.Enumeration;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>Finds the models and combinations that a user names. A sweep's name stands for all its variants.</summary>
internal static class ModelNames
{
    private const int MostListed = 40;

    /// <summary>For an option that takes one.</summary>
    public static string One(Study study, string typed) =>
        Each(study, [typed]) switch
        {
            [var only] => only,
            var several => throw new RefusedException(
                $"{Sheet.Quote(typed)} stands for {several.Length:N0} models, and only one can be named here, such as {several[0]}."
            ),
        };

    /// <summary>Refused if any names nothing.</summary>
    public static string[] Each(Study study, IEnumerable<string> typed) =>
        [.. typed.SelectMany(name => Matches(study, name) is [_, ..] found ? found : throw Unknown(study, name)).Distinct()];

    /// <summary>A name that is nobody's own may have the wildcards * and ?.</summary>
    public static string[] Matches(Study study, string typed) =>
        Words.Match(typed, Choices(study)) is { } name
            ? [.. Expand(study, name)]
            : [.. study.Names().Where(own => typed.Length > 0 && FileSystemName.MatchesSimpleExpression(typed, own))];

    /// <summary>Those that a key of a study lists. Null if the key is absent.</summary>
    public static string[]? InStudy(TomlSection section, string key, Study study) =>
        section.WordList(key, [.. Choices(study)])?.SelectMany(name => Expand(study, name)).ToArray();

    /// <summary>For a key of a study that takes one of some names. Null if the key is absent.</summary>
    public static string? OneInStudy(TomlSection section, string key, Study study, IEnumerable<string> names) =>
        Array.Find(study.Sweeps, sweep => sweep.Name.Equals(section.Text(key), StringComparison.OrdinalIgnoreCase)) is { } named
            ? throw section.Fault(key, $"{named.Name} is a sweep, and '{key}' takes one model, such as \"{named.Variants[0].Name}\".")
            : section.Word(key, [.. names]);

    /// <summary>The name of the table that a model or combination comes from, which for a variant is its sweep's.</summary>
    public static string TableOf(this Study study, string name) =>
        Array.Find(study.Sweeps, sweep => sweep.Names().Contains(name))?.Name ?? name;

    private static IEnumerable<string> Choices(Study study) => study.Sweeps.Select(sweep => sweep.Name).Concat(study.Names());

    private static IEnumerable<string> Expand(Study study, string name) =>
        Array.Find(study.Sweeps, sweep => sweep.Name == name)?.Names() ?? [name];

    private static RefusedException Unknown(Study study, string typed) =>
        new(
            $"Study '{study.Name}' has no model {Sheet.Quote(typed)}. Did you mean '{Words.Nearest(typed, Choices(study))}'? It has: "
                + $"{Words.Some(Choices(study).Except(study.Sweeps.SelectMany(sweep => sweep.Names())), MostListed)}."
        );
}
