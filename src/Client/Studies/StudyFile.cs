using System.Text.RegularExpressions;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>A study as its file gives it, before any data are read.</summary>
/// <param name="Folder">Where its data files are looked for first; null for a bundled study.</param>
/// <param name="Tables">What it was read from, with every <c>--set</c> applied.</param>
internal sealed partial record StudyFile(Study Study, string? Folder, TomlSection Tables)
{
    public string Text { get; init; } = "";

    /// <summary>Null leaves the choice to the length of the sample.</summary>
    public Month? FirstOrigin { get; init; }

    public string[] YieldFiles { get; init; } = [];

    public string? MacroFile { get; init; }

    /// <summary>Whether the product simulates the data, from the study's seed.</summary>
    public bool Simulate { get; init; }

    public ReadOptions Reading { get; init; } = new();

    public YieldSelection Selection { get; init; } = new();

    public ReadOptions MacroReading { get; init; } = new();

    /// <summary>How the models' files of forecasts are read.</summary>
    public ReadOptions ForecastReading { get; init; } = new();

    public static IEnumerable<string> BundledNames => Bundled.Names("studies");

    public static string BundledText(string name) => Bundled.ReadText($"studies/{name}");

    /// <summary>Whether a word is a study by its very form: a bundled one's name, or a path that ends in .toml.</summary>
    public static bool IsNamedBy(string word) =>
        Words.Match(word, BundledNames) is not null || word.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    /// <summary>A study may have any extension, but it must have a model. A pipe has no length, and can be read only once.</summary>
    public static bool IsOtherFile(string word)
    {
        var file = IsNamedBy(word) || !File.Exists(word) ? null : File.ResolveLinkTarget(word, true) ?? new FileInfo(word);
        if (file is not FileInfo { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var text = InputFile.Read(word).OpenText();
        return !ModelTable().IsMatch(text.ReadToEnd());
    }

    public static StudyFile Load(string study) => Load(study, []);

    /// <param name="study">The name of a bundled study, or the path of a TOML file.</param>
    public static StudyFile Load(string study, IReadOnlyList<KeySetting> settings)
    {
        if (Words.Match(study, BundledNames) is { } name)
        {
            return StudyReader.Read(name, name, null, BundledText(name), settings);
        }

        var path = File.Exists(study) || !File.Exists(study + ".toml") ? study : study + ".toml";
        if (!Path.Exists(path) && !Path.HasExtension(path))
        {
            throw new RefusedException(
                $"There is no study named {Sheet.Quote(study)}. Did you mean '{Words.Nearest(study, BundledNames)}'? "
                    + "`grid studies` lists the bundled ones; for your own, give the path of its TOML file or of its yields."
            );
        }

        var file = InputFile.Read(path, Limits.StudyBytes);
        using var text = file.Bytes.Length > 0 ? file.OpenText() : throw new RefusedException($"{path}: the file is empty.");
        return StudyReader.Read(
            Path.GetFileNameWithoutExtension(path),
            path,
            Path.GetDirectoryName(path) ?? "",
            text.ReadToEnd().ReplaceLineEndings("\n").Replace('\u00A0', ' '),
            settings
        );
    }

    [GeneratedRegex("""^[^\S\n]*(\[\[[^\S\n]*)?["']?model["']?[^\S\n]*(\]\]|=)""", RegexOptions.Multiline)]
    private static partial Regex ModelTable();
}
