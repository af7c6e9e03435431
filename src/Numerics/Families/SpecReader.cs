using Grid.Numerics.Models;

namespace Grid.Numerics.Families;

/// <summary>Makes a model from the keys that a study gives it.</summary>
internal static class SpecReader
{
    public const string FamilyKey = "family";

    /// <summary>Those of every family.</summary>
    public static IEnumerable<Setting> Settings => ModelSettings.All.Union(ModelFamilies.All.SelectMany(family => family.Settings));

    public static string[] FamilyNames => [.. ModelFamilies.All.Select(family => family.Name).OfType<string>()];

    /// <param name="study">The keys at the top of the study.</param>
    public static ModelSpec Read(ISettingSource source, ISettingSource study)
    {
        var spec = new ModelSpec { Family = source.Has(FamilyKey) ? source.Word(FamilyKey, FamilyNames) : null };

        // Two families may each have a setting of their own under one key. The model's own family goes first.
        var own = spec.Family is null ? [] : ModelFamilies.Of(spec).Settings;
        var isGiven = ModelSettings
            .All.Concat(own)
            .Concat(Settings)
            .DistinctBy(setting => setting.Key)
            .ToLookup(setting => source.Has(setting.Key));
        spec = isGiven[true].Aggregate(spec, (read, setting) => setting.Read(source, read));
        foreach (var setting in isGiven[false])
        {
            spec = setting.FromStudy && study.Has(setting.Key) ? setting.Read(study, spec) : setting.Imply(source, spec);
        }

        return ModelFamilies.Of(spec).Complete(spec, source);
    }

    /// <summary>For settings that combinations have too.</summary>
    public static ModelSpec ReadOnly(Setting[] settings, ISettingSource source) =>
        settings.Where(setting => source.Has(setting.Key)).Aggregate(new ModelSpec(), (read, setting) => setting.Read(source, read));

    /// <summary>The model without the settings that speak of its study's own data.</summary>
    public static ModelSpec OnOtherData(this ModelSpec spec, params string[] keptKeys) =>
        ModelSettings.General.Concat(ModelFamilies.Of(spec).Settings).Where(setting => setting.OfOwnData && !keptKeys.Contains(setting.Key))
            .Aggregate(spec, (rest, setting) => setting.Reset(rest));
}
