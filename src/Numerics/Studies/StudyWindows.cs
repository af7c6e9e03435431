using System.Collections.Concurrent;
using Grid.Numerics.Families;
using Grid.Numerics.Filters;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Studies;

/// <summary>
/// Cuts a study's data into windows. It is the only way from the panels to a model, so no model can see past its window,
/// nor learn of a maturity that is first quoted later.
/// </summary>
public sealed class StudyWindows
{
    private readonly MacroSettings _macro;
    private readonly Month[] _firstQuotes;
    private readonly ConcurrentDictionary<Period, Lazy<PrincipalComponents>> _components;
    private readonly ConcurrentDictionary<MaturityList, YieldPanel> _panels = new();
    private readonly ConcurrentDictionary<(CrossSection, MaturityList?, int Width), Lazy<MonthlyCurve[]>> _curves = new();

    public StudyWindows(YieldPanel yields, MacroPanel? macro, MacroSettings settings)
        : this(yields, macro is null ? [] : MacroFactors.AsKnown(macro, settings, yields.Period), settings, new()) => Published = macro;

    private StudyWindows(
        YieldPanel yields,
        IReadOnlyList<double[]> known,
        MacroSettings settings,
        ConcurrentDictionary<Period, Lazy<PrincipalComponents>> components
    )
    {
        (Yields, KnownMacro, _macro, _components) = (yields, known, settings, components);
        _firstQuotes = yields.FirstQuotes();
    }

    public YieldPanel Yields { get; }

    /// <summary>The macro series as known in each month of the sample.</summary>
    public IReadOnlyList<double[]> KnownMacro { get; }

    private MacroPanel? Published { get; init; }

    /// <summary>The same macro data with other yields for the same months.</summary>
    public StudyWindows On(YieldPanel yields) => new(yields, KnownMacro, _macro, _components) { Published = Published };

    /// <summary>The same data, with macro factors from each window alone.</summary>
    internal StudyWindows WithoutLookAhead() =>
        _macro.FullSample ? new(Yields, KnownMacro, _macro with { FullSample = false }, _components) { Published = Published } : this;

    /// <summary>The maturities that have been quoted by a month.</summary>
    internal double[] QuotedBy(Month month) => [.. Yields.Maturities.Where((_, i) => _firstQuotes[i] <= month)];

    /// <summary>A rolling window is shorter while the sample has too few months for it.</summary>
    public Period WindowOf(ModelSpec spec, Month end) =>
        new(spec.Window <= end - Yields.First ? end - (spec.Window.Value - 1) : Yields.First, end);

    public Observations For(ModelSpec spec, Month end)
    {
        var window = WindowOf(spec, end);
        var factors =
            spec.MacroFactors == 0
                ? []
                : Components(window)
                    .Factors.Take(spec.MacroFactors)
                    .Select(factor => factor.AsSpan(window.From - MacroPeriod(window).From, window.Length).ToArray())
                    .ToArray();
        var seen = Observations.For(spec, PanelOf(spec, end).Slice(window), factors);
        return new(seen.Yields, seen.MacroFactors, seen.BurnIn) { Regressors = seen.Regressors, RawSeries = RawSeries(spec, window) };
    }

    /// <summary>
    /// The series that a model names, as published, with NaN where it was not known at the window's end. Empty if it names none.
    /// </summary>
    internal double[] RawSeries(ModelSpec spec, Period window)
    {
        if (
            ModelFamilies.Of(spec).RawSeries(spec) is not { } name
            || Published?.Series.FirstOrDefault(series => series.Name == name) is not { } raw
        )
        {
            return [];
        }

        var known = new Period(Published.First, window.To - _macro.LagOf(name));
        return
        [
            .. window
                .Months()
                .Select(month => known.Contains(month) && month <= Published.Last ? raw.Values[month - known.From] : double.NaN),
        ];
    }

    /// <summary>The months of macro data behind the factors of a window.</summary>
    public Period MacroPeriod(Period window) => _macro.FullSample ? Yields.Period : window;

    public PrincipalComponents Components(Period window) =>
        _components.GetOrAdd(MacroPeriod(window), period => new(() => PrincipalComponents.Of(Prepared(period)))).Value;

    /// <summary>The macro series over some months, as they were known.</summary>
    internal IEnumerable<double[]> MacroIn(Period period) =>
        KnownMacro.Select(values => values.AsSpan(period.From - Yields.First, period.Length).ToArray());

    /// <summary>A window's monthly curves. Each depends on its own month alone, so all windows share one pass over the sample.</summary>
    internal MonthlyCurve[] Curves(CrossSection section, ModelSpec spec, Month end) =>
        Curves(section, spec, PanelOf(spec, end))[(WindowOf(spec, end).From - Yields.First)..(end - Yields.First + 1)];

    /// <summary>A window that has fewer maturities than the sample has the same curves, with fewer residuals.</summary>
    private MonthlyCurve[] Curves(CrossSection section, ModelSpec spec, YieldPanel panel)
    {
        MonthlyCurve[] Compute()
        {
            var whole = PanelOf(spec, Yields.Last);
            if (panel.Maturities.Length == whole.Maturities.Length)
            {
                return section.Fit(whole);
            }

            var columns = Array.ConvertAll(panel.Maturities, maturity => Array.IndexOf(whole.Maturities, maturity));
            double[] Known(double[] residuals) => Array.ConvertAll(columns, column => column < 0 ? double.NaN : residuals[column]);
            return Array.ConvertAll(Curves(section, spec, whole), curve => curve with { Residuals = Known(curve.Residuals) });
        }

        return _curves.GetOrAdd((section, spec.Maturities, panel.Maturities.Length), _ => new(Compute)).Value;
    }

    private IEnumerable<double[]> Prepared(Period period)
    {
        var series = MacroIn(period);
        if (_macro.Bridge == 0)
        {
            return _macro.ReplaceOutliers ? series.Select(MacroFactors.WithoutOutliers) : series;
        }

        series = series.Where(values => MacroHoles.CanBridge(values, _macro.Bridge));
        return MacroHoles.Bridged([.. _macro.ReplaceOutliers ? series.Select(MacroHoles.WithoutOutliers) : series]);
    }

    /// <summary>Of the model's maturities, those quoted by a month. If there is none, its empty columns make the fit fail.</summary>
    private YieldPanel PanelOf(ModelSpec spec, Month end)
    {
        var fitted = spec.FittedOf(QuotedBy(end)) is [_, ..] quoted ? quoted : spec.FittedOf(Yields.Maturities);
        return fitted.Length == Yields.Maturities.Length ? Yields : _panels.GetOrAdd(new(fitted), Yields.Keep);
    }
}
