using Grid.Numerics.Families;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>
/// Reads a study's [[model]] tables. A key that a model lacks comes from the model that it is <c>like</c>, or else from what its
/// other parts imply.
/// </summary>
internal static class ModelReader
{
    public static string[] Keys => ["name", "like", SpecReader.FamilyKey, .. SpecReader.Settings.Select(setting => setting.Key).Distinct()];

    public static NamedModel[] Read(TomlSection study)
    {
        var (models, lineages) = (new List<NamedModel>(), new Dictionary<string, TomlSection[]>());
        var keys = Keys;
        foreach (var section in study.Sections("model"))
        {
            var name = StudyReader.ReadName(section.Allow(keys));
            if (section.Has("like") && lineages.Count == 0)
            {
                throw section.Fault("like", "'like' must name a model further up, and this is the first.");
            }

            TomlSection[] lineage = [section, .. section.Has("like") ? lineages[section.Word("like", [.. lineages.Keys])!] : []];
            var spec = SpecReader.Read(new TomlSettings(lineage), new TomlSettings([study]));
            models.Add(
                spec.Conflict() is { } conflict
                    ? throw section.Fault(section.Line, $"model '{name}' cannot work: {conflict}.")
                    : new(name, spec)
            );
            lineages[name] =
            [
                .. keys.Select(key => Array.Find(lineage, ancestor => ancestor.Has(key)))
                    .OfType<TomlSection>()
                    .Distinct()
                    .OrderBy(ancestor => Array.IndexOf(lineage, ancestor)),
            ];
        }

        return [.. models];
    }

    public static MaturityList? Maturities(TomlSection section, string key) =>
        section.Numbers(key, 0, Limits.LongestMaturity) switch
        {
            null => null,
            [] => throw section.Fault(key, $"'{key}' needs at least one maturity."),
            var months => new([.. months.Distinct().Order()]),
        };
}
