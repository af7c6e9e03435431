using System.Diagnostics;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Numerics.Macro;

namespace Grid.Client.Studies;

/// <summary>Reads a study's [yields], [macro] and [forecast_files] tables. docs/data.md describes every key.</summary>
internal static class DataKeys
{
    public const string ForecastFiles = "forecast_files";

    public static readonly string[] YieldKeys = ["files", "simulate", .. ReadOption.All.Select(option => option.Key)];

    /// <summary>Those of the reading options that [macro] and [forecast_files] take too.</summary>
    public static readonly string[] AnyFileKeys = [.. ReadOption.All.Where(option => option.OfAnyFile).Select(option => option.Key)];

    public static readonly string[] MacroKeys =
    [
        "file",
        "transformation",
        "release_lag",
        "unlagged",
        "exclude",
        "replace_outliers",
        "bridge",
        .. AnyFileKeys,
    ];

    public static StudyFile Read(TomlSection root, StudyFile file)
    {
        var yields = root.Section("yields").Allow(YieldKeys);
        var macro = root.Section("macro").Allow(MacroKeys);
        if (yields.Flag("simulate") == true && yields.Has("files"))
        {
            throw yields.Fault("simulate", "yields are either simulated or read from files, not both.");
        }

        return file with
        {
            Study = file.Study with { Macro = ReadMacro(macro) with { FullSample = file.Study.Macro.FullSample } },
            YieldFiles = yields.Texts("files") ?? [],
            MacroFile = macro.Text("file"),
            Simulate = yields.Flag("simulate") ?? false,
            Reading = Options<ReadOptions>(yields),
            Selection = Options<YieldSelection>(yields),
            MacroReading = Options<ReadOptions>(macro),
            ForecastReading = Options<ReadOptions>(root.Section(ForecastFiles).Allow(AnyFileKeys)),
        };
    }

    private static MacroSettings ReadMacro(TomlSection macro)
    {
        var defaults = new MacroSettings();
        return new()
        {
            Transformation = macro.Choice<Transformation>("transformation") ?? defaults.Transformation,
            ReleaseLag = macro.Integer("release_lag", 0, 24) ?? defaults.ReleaseLag,
            Unlagged = macro.Texts("unlagged") ?? defaults.Unlagged,
            Excluded = macro.Texts("exclude") ?? defaults.Excluded,
            ReplaceOutliers = macro.Flag("replace_outliers") ?? defaults.ReplaceOutliers,
            Bridge = macro.Integer("bridge", 0, 24) ?? defaults.Bridge,
        };
    }

    private static T Options<T>(TomlSection table)
        where T : class, new() => ReadOption.Fill<T>(option => table.Has(option.Key) ? Value(table, option) : null);

    private static object? Value(TomlSection table, ReadOption option)
    {
        var (key, declared) = (option.Key, option.Declared);
        return option.Form switch
        {
            OptionForm.Flag => table.Flag(key),
            OptionForm.Choice => option.Choice(table.Word(key, option.Choices)!),
            OptionForm.Integer => table.Integer(key, declared.Least, declared.Most),
            OptionForm.Month => table.Month(key),
            OptionForm.MonthOrDay when table.IsText(key) =>
                SampleEnd.Parse(table.Text(key)!) ?? throw table.Fault(key, $"'{key}' must be {SampleEnd.Forms}."),

            // TOML has no literal for a month, so its first day stands for it.
            OptionForm.MonthOrDay => new SampleEnd(table.Month(key)!.Value, table.Day(key) is > 1 and var day ? day : null),
            OptionForm.Text => table.Text(key),
            OptionForm.Numbers => table.Numbers(key, declared.Least, declared.Most),
            OptionForm.Texts => table.Texts(key),
            OptionForm.Headings => table.Texts(key) is { Length: 3 } headings
                ? headings
                : throw table.Fault(key, $"'{key}' needs three headings: of the dates, the maturities and the yields."),
            OptionForm.Rules => Array.ConvertAll(table.Texts(key)!, Rule),
            _ => throw new UnreachableException(),
        };

        MaturityRule Rule(string text) =>
            MaturityRule.Parse(text) ?? throw table.Fault(key, $"{Sheet.Quote(text)} must have the form {MaturityRule.Forms}.");
    }
}
