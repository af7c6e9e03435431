using Grid.Numerics.Combinations;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>A model under the name that a study gives it.</summary>
public sealed record NamedModel(string Name, ModelSpec Spec);

/// <summary>The design of a recursive forecasting study. Its sample is that of the yield panel that it runs on.</summary>
public sealed record Study
{
    public string Name { get; init; } = "";

    public string Title { get; init; } = "";

    /// <summary>The end of the first window. Windows expand from the start of the sample.</summary>
    public Month FirstOrigin { get; init; }

    public int[] Horizons { get; init; } = [];

    public string Benchmark { get; init; } = "";

    /// <summary>Periods of target months that get tables of their own.</summary>
    public Period[] Subsamples { get; init; } = [];

    /// <summary>Behind every random draw of the study.</summary>
    public int Seed { get; init; } = 1;

    public MacroSettings Macro { get; init; } = new();

    public NamedModel[] Models { get; init; } = [];

    public CombinationSpec[] Combinations { get; init; } = [];

    public IEnumerable<string> Names() => Models.Select(model => model.Name).Concat(Combinations.Select(combination => combination.Name));

    /// <summary>The origins whose target at this horizon lies in the sample.</summary>
    public Period Origins(Period sample, int horizon) => new(FirstOrigin, sample.To - horizon);

    /// <summary>The study with only these models and combinations, the benchmark, and the combinations' members.</summary>
    public Study Restrict(IEnumerable<string> names)
    {
        var kept = names.Append(Benchmark).ToHashSet();
        var combinations = Combinations.Where(combination => kept.Contains(combination.Name)).ToArray();
        kept.UnionWith(combinations.SelectMany(combination => combination.Members));
        return this with { Models = [.. Models.Where(model => kept.Contains(model.Name))], Combinations = combinations };
    }

    public Study WithoutLookAhead() => this with { Macro = Macro with { FullSample = false } };

    /// <summary>The look-ahead options, by their names in a study file, that touch a model or combination.</summary>
    public IEnumerable<string> LookAheadOf(string name)
    {
        var members = Combinations.FirstOrDefault(combination => combination.Name == name)?.Members ?? [name];
        if (Macro.FullSample && Models.Any(model => members.Contains(model.Name) && model.Spec.MacroFactors > 0))
        {
            yield return LookAhead.FullSampleFactors;
        }
    }
}

/// <summary>The names of the options that let a forecast use what was not known at its origin.</summary>
public static class LookAhead
{
    public const string FullSampleFactors = "full-sample-factors";

    public static string[] All => [FullSampleFactors];
}
