using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Numerics.Combinations;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>Reads and checks a study file. docs/studies.md describes every key.</summary>
internal static class StudyReader
{
    public static readonly string[] Keys =
    [
        "title",
        "published",
        "benchmark",
        "horizons",
        "first_origin",
        "first_target",
        .. ModelSettings.All.Where(setting => setting.FromStudy).Select(setting => setting.Key),
        "recommended",
        "quantities",
        "evaluate",
        "subsamples",
        "marks",
        "look_ahead",
        "seed",
        "yields",
        "macro",
        DataKeys.ForecastFiles,
        "tests",
        "bootstrap",
        "model",
        "combination",
    ];

    public static readonly string[] BootstrapKeys = ["replications", "leave_out"];

    public static StudyFile Read(string name, string file, string? folder, string text, params IReadOnlyList<KeySetting> settings)
    {
        var root = TomlSection.Parse(file, text, settings).Allow(Keys);
        var lookAhead = root.WordList("look_ahead", LookAhead.All) ?? [];
        var (models, sweeps) = ModelReader.Read(root);
        if (models.Length == 0)
        {
            throw root.Fault(root.Line, "the study has no model. Add one, such as [[model]] with name = \"DNS\".");
        }

        if (lookAhead.Contains(LookAhead.MonthBeforeTarget))
        {
            models = Array.ConvertAll(models, model => model with { Spec = LookAhead.SeeingMonthBeforeTarget(model.Spec) });
        }

        var study = new Study
        {
            Name = name,
            Title = root.Text("title") ?? name,
            Published = root.Word("published", [.. Bundled.Names("published")]),
            FirstTarget = root.Month("first_target"),
            Evaluated = ModelReader.Maturities(root, "evaluate"),
            Quantities = ReadQuantities(root),
            Marks = root.Choice<AccuracyTest>("marks") ?? default,
            Tests = TestKeys.Read(root),
            Horizons = root.Integers("horizons", 1, Limits.LongestHorizon)?.Distinct().Order().ToArray() ?? [1, 6, 12],
            Subsamples = [.. (root.Texts("subsamples") ?? []).Select(period => ReadPeriod(root, period))],
            Seed = root.Integer("seed", 0, int.MaxValue) ?? 1,
            Macro = new() { FullSample = lookAhead.Contains(LookAhead.FullSampleFactors) },
            Models = models,
            Sweeps = sweeps,
        };
        CombinationSpec Combination(TomlSection section) =>
            CombinationReader.Read(section, root, study, lookAhead.Contains(LookAhead.PreviousError));
        study = study with { Combinations = [.. root.Sections("combination").Select(Combination)] };
        Check(root, study);
        var bootstrap = root.Section("bootstrap").Allow(BootstrapKeys);
        study = study with
        {
            Replications = bootstrap.Integer("replications", 0, Limits.Replications) ?? 0,
            Recommended = ModelNames.OneInStudy(root, "recommended", study, study.Names()),
            NotBootstrapped = ModelNames.InStudy(bootstrap, "leave_out", study) ?? [],
        };
        var benchmark = ModelNames.OneInStudy(root, "benchmark", study, models.Select(model => model.Name));
        study = study with { Benchmark = benchmark ?? models[0].Name };
        var recorded = KeySetting.Record(text, settings.Select(setting => setting.Text));
        return DataKeys.Read(root, new(study, folder, root) { Text = recorded, FirstOrigin = root.Month("first_origin") });
    }

    /// <summary>The name of a model or combination.</summary>
    public static string ReadName(TomlSection section)
    {
        var name = section.Text("name") ?? throw section.Missing("name");
        return (name.Contains(',') ? "a name cannot hold a comma, which separates names in --models" : Words.NameFault(name)) is { } fault
            ? throw section.Fault("name", fault + ".")
            : name;
    }

    private static void Check(TomlSection root, Study study)
    {
        if (study.Horizons.Length == 0)
        {
            throw root.Fault("horizons", "'horizons' needs at least one horizon.");
        }

        var names = study.Sweeps.Select(sweep => sweep.Name).Concat(study.Names());
        if (names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            var section = root.Sections("model")
                .Concat(root.Sections("combination"))
                .LastOrDefault(candidate => repeated.Equals(candidate.Text("name"), StringComparison.OrdinalIgnoreCase))
                ?? root;
            throw section.Fault("name", $"the name {Sheet.Quote(repeated)} is used twice.");
        }
    }

    private static string[] ReadQuantities(TomlSection root)
    {
        var texts = root.Texts("quantities") ?? [];
        if (texts.Length > Limits.Quantities)
        {
            throw root.Fault("quantities", $"there are more than the limit of {Limits.Quantities} quantities.");
        }

        Array.ForEach(texts, text => QuantityText.Parse(text, cause => root.Fault("quantities", cause)));
        return texts;
    }

    private static Period ReadPeriod(TomlSection root, string text) =>
        Period.TryParse(text, out var period)
            ? period
            : throw root.Fault("subsamples", $"{Sheet.Quote(text)} is not a period such as \"1995-01:1999-12\".");
}
