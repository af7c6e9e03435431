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
    public static string[] Keys => [.. Inherited, "name", "like", TomlSection.Vary];

    private static string[] Inherited => [SpecReader.FamilyKey, .. SpecReader.Settings.Select(setting => setting.Key).Distinct()];

    public static (NamedModel[] Models, Sweep[] Sweeps) Read(TomlSection study)
    {
        var (models, sweeps, lineages) = (new List<NamedModel>(), new List<Sweep>(), new Dictionary<string, TomlSection[]>());
        var (keys, inherited) = (Keys, Inherited);
        foreach (var section in study.Sections("model"))
        {
            var name = StudyReader.ReadName(section.Allow(keys));
            if (section.Has("like") && lineages.Count == 0)
            {
                throw section.Fault("like", "'like' must name a model further up, and this is the first.");
            }

            TomlSection[] lineage = [section, .. section.Has("like") ? lineages[section.Word("like", [.. lineages.Keys])!] : []];
            ModelSpec SpecOf(TomlSection[] tables) => SpecReader.Read(new TomlSettings(tables), new TomlSettings([study]));
            var variants = Variants(section);
            var specs = variants.Count == 0
                ? [new(name, SpecOf(lineage))]
                : variants.Select(variant => new NamedModel(variant.Key, SpecOf([variant.Value.Given, .. lineage]))).ToArray();
            var possible = Array.FindAll(specs, model => model.Spec.Conflict() is null);
            var cause = specs.Select(model => model.Spec.Conflict()).FirstOrDefault(conflict => conflict is not null);
            models.AddRange(possible.Length > 0 ? possible : throw section.Fault(section.Line, $"model '{name}' cannot work: {cause}."));
            if (models.Count > Limits.Models)
            {
                throw section.Fault(section.Line, $"the study has more than the limit of {Limits.Models:N0} models.");
            }

            if (variants.Count > 0)
            {
                string[] varied = [.. variants.Values.SelectMany(variant => variant.Keys).Distinct()];
                var kept = Array.ConvertAll(possible, own => new Variant(own.Name, Array.ConvertAll(varied, variants[own.Name].Label)));
                sweeps.Add(new(name, varied, kept) { LeftOut = specs.Length - possible.Length, Cause = cause });
            }

            lineages[name] =
            [
                .. inherited.Select(key => Array.Find(lineage, ancestor => ancestor.Has(key)))
                    .OfType<TomlSection>()
                    .Distinct()
                    .OrderBy(ancestor => Array.IndexOf(lineage, ancestor)),
            ];
        }

        return ([.. models], [.. sweeps]);
    }

    /// <summary>The varied values of a [[model]], by the names of its variants: NS/decay=0.03/window=60.</summary>
    public static OrderedDictionary<string, TomlSection> Variants(TomlSection model)
    {
        var variants = new OrderedDictionary<string, TomlSection>(StringComparer.OrdinalIgnoreCase);
        foreach (var values in model.Combinations(Inherited))
        {
            if (values.Has(ModelSettings.File.Key))
            {
                throw values.Fault(ModelSettings.File.Key, "a file of forecasts cannot vary. Give each file a [[model]] of its own.");
            }

            if (values.IsNumber(ModelSettings.Maturities.Key))
            {
                throw values.Fault(ModelSettings.Maturities.Key, "maturities vary over a list of lists, such as [[3, 24, 120], [12, 60]].");
            }

            variants.TryAdd(model.Text("name") + string.Concat(values.Keys.Select(key => $"/{key}={values.Label(key)}")), values);
        }

        return variants;
    }

    public static MaturityList? Maturities(TomlSection section, string key) =>
        section.Numbers(key, 0, Limits.LongestMaturity) switch
        {
            null => null,
            [] => throw section.Fault(key, $"'{key}' needs at least one maturity."),
            var months => new([.. months.Distinct().Order()]),
        };
}
