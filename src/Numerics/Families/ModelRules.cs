using Grid.Numerics.Families;

namespace Grid.Numerics.Models;

/// <summary>Which parts of a model go together, and with which data. A part that would have no effect is refused too.</summary>
public static class ModelRules
{
    /// <summary>Why these parts cannot work together, in the words of a study file, or null if they can.</summary>
    public static string? Conflict(this ModelSpec spec)
    {
        var family = ModelFamilies.Of(spec);
        if (family.Conflict(spec) is { } conflict)
        {
            return conflict;
        }

        var taken = ModelSettings.General.Concat(family.Settings).Select(setting => setting.Key).ToArray();
        var given = ModelSettings.All.Where(setting => !setting.IsDefault(spec)).Select(setting => setting.Key);
        if (given.Concat(spec.Own?.Texts.Keys.AsEnumerable() ?? []).Except(taken).FirstOrDefault() is { } stray)
        {
            return $"{stray} has no effect on a model of this kind, which takes only {string.Join(", ", taken.Order())}";
        }

        return spec.MacroFactors == 0 && !ModelSettings.Macro.All(setting => setting.IsDefault(spec))
            ? "macro_timing and macro_dynamics need macro_factors"
            : null;
    }

    /// <summary>Why the model cannot be fitted to a panel with these maturities, or null if it can.</summary>
    public static string? Unsuited(this ModelSpec spec, double[] maturities) =>
        ModelFamilies.Of(spec).Unsuited(spec, spec.FittedOf(maturities));
}
