using System.Globalization;
using Grid.Grains.Contracts;
using Tomlyn;
using Tomlyn.Model;

namespace Grid.Client.Output;

/// <summary>The settings in which runs differ, from the studies that they recorded.</summary>
internal static class RunDifferences
{
    private const int MostSettings = 12;
    private const string Absent = "not set";

    public static IEnumerable<string> Sentences(RunTable[] runs)
    {
        var unrecorded = runs.Where(run => run.Definition.EffectiveStudy is null).Select(run => run.Name).ToArray();
        if (unrecorded.Length > 0)
        {
            return [$"The settings cannot be compared: there is no full record of {string.Join(", ", unrecorded)}."];
        }

        var settings = Array.ConvertAll(runs, run => SettingsOf(run.Definition));
        var differing = settings.SelectMany(own => own.Keys).Distinct()
            .OrderBy(key => !key.StartsWith("the ", StringComparison.Ordinal))
            .Select(key => (Key: key, Values: Array.ConvertAll(settings, own => own.GetValueOrDefault(key, Absent))))
            .Where(setting => setting.Values.Distinct().Count() > 1)
            .ToArray();
        string Sentence(string key, string[] values)
        {
            var alike = runs.Zip(values).GroupBy(run => run.Second, run => run.First.Name);
            return $"Differs in {key}: {string.Join("; ", alike.Select(names => $"{Short(names.Key)} in {Words.Some(names, 3)}"))}.";
        }

        var rest = differing.Skip(MostSettings).Select(setting => setting.Key).ToArray();
        return differing.Length == 0
            ? ["The runs have the same settings."]
            : differing.Take(MostSettings).Select(setting => Sentence(setting.Key, setting.Values))
                .Concat(rest.Length == 0 ? [] : [$"Also differs in {Words.Some(rest, MostSettings)}."]);
    }

    /// <summary>By the keys that <c>--set</c> takes, and what came with the files, which may change under one name.</summary>
    private static Dictionary<string, string> SettingsOf(RunDefinition run)
    {
        var settings = Flatten("", TomlSerializer.Deserialize<TomlTable>(run.EffectiveStudy!)!).ToDictionary();
        settings.Remove("title");
        settings["the data's SHA-256"] = run.Sources is [] ? "none" : string.Join('+', run.Sources.Select(source => source.Sha256[..8]));
        settings["the sample"] = Words.Span(run.Yields.Period);
        settings["the maturities that are scored"] = string.Join(", ", run.Actual().Maturities.Select(Words.Tenor));
        settings["the numerics version"] = $"{run.NumericsVersion}";
        return settings;
    }

    private static IEnumerable<(string Key, string Value)> Flatten(string path, object value) =>
        value switch
        {
            TomlTable table => table.SelectMany(pair => Flatten(path.Length == 0 ? pair.Key : $"{path}.{pair.Key}", pair.Value)),
            TomlTableArray tables when tables[0].ContainsKey("name") => tables.SelectMany(own => Flatten($"{path}.{own["name"]}", own)),
            _ => [(path, Text(value))],
        };

    private static string Short(string value) => value.Length > 60 ? $"{value[..25]}…{value[^30..]}" : value;

    private static string Text(object? value) =>
        value switch
        {
            TomlTable table => $"{{{string.Join(", ", table.Select(pair => $"{pair.Key} = {Text(pair.Value)}"))}}}",
            TomlTableArray tables => $"[{string.Join(", ", tables.Select(Text))}]",
            TomlArray items => $"[{string.Join(", ", items.Select(Text))}]",
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
