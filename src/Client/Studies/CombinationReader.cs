using Grid.Numerics.Combinations;
using Grid.Numerics.Families;
using Grid.Numerics.Models;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>Reads a study's [[combination]] tables.</summary>
internal static class CombinationReader
{
    public static readonly string[] Keys =
    [
        "name",
        "members",
        "weights",
        "by",
        "window",
        "warm_up",
        "confidence_set",
        "variation",
        "learning",
        "bands",
        "floor",
    ];

    /// <param name="models">The study with its models, but no combination yet.</param>
    public static CombinationSpec Read(TomlSection section, TomlSection study, Study models, bool seesPreviousError)
    {
        var name = StudyReader.ReadName(section.Allow(Keys));
        var members = ModelNames.InStudy(section, "members", models) ?? throw section.Missing("members");
        if (members.Distinct().Count() < Math.Max(2, members.Length))
        {
            var shrunk = Array.Find(models.Sweeps, sweep => sweep is { LeftOut: > 0, Variants: [var only] } && members.Contains(only.Name));
            var hint = shrunk is null ? "" : $" Only one variant of {shrunk.Name} can work: in another, {shrunk.Cause}.";
            throw section.Fault("members", $"combination '{name}' needs at least two members, each named once.{hint}");
        }

        var shared = SpecReader.ReadOnly([ModelSettings.Bands, ModelSettings.Floor], new TomlSettings([section, study]));
        var defaults = new CombinationSpec();
        var spec = new CombinationSpec
        {
            Name = name,
            Members = members,
            Weights = section.Choice<Weighting>("weights") ?? defaults.Weights,
            By = section.Choice<WeightsBy>("by") ?? defaults.By,
            Window = section.Integer("window", 1, Limits.Months) ?? defaults.Window,
            WarmUp = section.Integer("warm_up", 0, Limits.Months) ?? defaults.WarmUp,
            ConfidenceSet = section.Number("confidence_set", 0.001, 0.999),
            Variation = section.Number("variation", 0, 10) ?? defaults.Variation,
            Learning = section.Flag("learning") ?? defaults.Learning,
            Bands = shared.Bands,
            Floor = shared.Floor,
            FloorFollowsData = shared.FloorFollowsData,
        };
        return spec.Conflict() is { } conflict
            ? throw section.Fault(section.Line, $"combination '{name}' cannot work: {conflict}.")
            : spec with
            {
                SeesPreviousError = seesPreviousError && spec.Weights == Weighting.Kalman,
            };
    }
}
