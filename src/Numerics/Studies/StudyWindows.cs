using System.Collections.Concurrent;
using Grid.Numerics.Filters;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>Cuts a study's data into windows. It is the only way from the panels to a model, so no model can see past its window.</summary>
public sealed class StudyWindows
{
    private readonly bool _fullSample;
    private readonly ConcurrentDictionary<Period, Lazy<PrincipalComponents>> _components;

    public StudyWindows(YieldPanel yields, MacroPanel? macro, Study study)
    {
        Yields = yields;
        KnownMacro = macro is null ? [] : MacroFactors.AsKnown(macro, study.Macro, yields.Period);
        (_fullSample, _components) = (study.Macro.FullSample, new());
    }

    public YieldPanel Yields { get; }

    /// <summary>The macro series as known in each month of the sample.</summary>
    public IReadOnlyList<double[]> KnownMacro { get; }

    public Observations For(ModelSpec spec, Month end)
    {
        var window = new Period(Yields.First, end);
        var factors = spec.MacroFactors == 0 ? [] : Components(end).Factors.Take(spec.MacroFactors).Select(factor => factor[..window.Length]).ToArray();
        return new(Yields.Slice(window), factors, spec.BurnIn);
    }

    /// <summary>The months of macro data behind the factors of a window.</summary>
    public Period MacroPeriod(Month end) => _fullSample ? Yields.Period : new(Yields.First, end);

    public PrincipalComponents Components(Month end) => _components
        .GetOrAdd(MacroPeriod(end), period => new(() => PrincipalComponents.Of(KnownMacro.Select(series => series[..period.Length]))))
        .Value;
}
