using Grid.Client.Reading;
using Grid.Client.Reading.Forecasts;
using Grid.Grains.Contracts;
using Tomlyn;
using Tomlyn.Model;

namespace Grid.Client.Studies;

/// <summary>A run's effective study on the very numbers that it saw, as files that need nothing beside them.</summary>
internal static class PortableStudy
{
    public const string StudyName = "study.toml";

    private const string YieldsName = "yields.csv";
    private const string MacroName = "macro.csv";

    /// <summary>By file name. Empty for a run that did not record its study.</summary>
    public static Dictionary<string, string> Files(RunDefinition definition)
    {
        if (definition.EffectiveStudy is not { } effective)
        {
            return [];
        }

        var root = TomlSerializer.Deserialize<TomlTable>(effective)!;
        var calendar = definition.Dates();
        var files = new Dictionary<string, string>();
        files[YieldsName] = ExactPanel.Write(definition.Yields, calendar.Dates, definition.Simulated, definition.RecognisedKind);
        if (definition.Macro is { } panel)
        {
            files[MacroName] = ExactPanel.Write(panel, definition.Simulated);
        }

        // The reading options have done their work in these files, and must not do it twice.
        root.Remove(DataKeys.ForecastFiles);
        root.Edit("yields", yields =>
        {
            yields.Clear();
            yields.Set("files", new TomlArray { YieldsName });
            yields.Set("suspect_quotes", Words.Of(Treatment.Keep));
            foreach (var (option, value) in ReadOption.Written(new ReadOptions().Stating(definition.Kind ?? new())))
            {
                yields.Set(option.Key, value);
            }

            yields.Set("day", calendar.Day);
            yields.Set("quotes", calendar.Averages ? Words.Of(QuoteKind.MonthlyAverage) : null);
        });
        root.Edit("macro", macro =>
        {
            Array.ForEach(DataKeys.AnyFileKeys, key => macro.Remove(key));
            macro.Set("file", definition.Macro is null ? null : MacroName);
        });
        var models = definition.Study.Models.DistinctBy(model => definition.Study.TableOf(model.Name));
        var supplied = root.Tables("model").Zip(models).Where(model => model.Second.Spec.Supplied is not null);
        foreach (var (index, (table, model)) in supplied.Index())
        {
            var name = $"forecasts-{index + 1}.csv";
            table.Set("file", name);
            files[name] = ForecastFile.Write(model.Spec.Supplied!);
        }

        var heading =
            $"# `grid run {StudyName}` repeats a run of grid {definition.Release}, numerics {definition.NumericsVersion}, "
            + $"commit {definition.Commit}.\n"
            + (definition.Simulated ? "# The data are simulated.\n" : "");
        files[StudyName] = KeySetting.Record(heading + TomlText.Of(root), KeySetting.RecordedIn(effective));
        return files;
    }
}
