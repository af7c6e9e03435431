using System.IO.Enumeration;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Macro;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>What a user should know of a study's data before trusting its results, as sentences.</summary>
internal sealed class DataFindings(RunDefinition definition)
{
    private const int MostNamed = 8;

    private readonly Study _study = definition.Study;
    private readonly YieldPanel _yields = definition.Yields;

    /// <summary>Suspect quotes, floors that the yields have broken, and the macro series that windows leave out or fill.</summary>
    public IEnumerable<string> OfData() => (definition.SuspectQuotes ?? []).Concat(OfFloors()).Concat(OfMacro());

    /// <summary>Settings that change nothing, and so were probably meant otherwise.</summary>
    public IEnumerable<string> OfIdleSettings()
    {
        foreach (var window in _study.Models.Where(model => model.Spec.Window >= _yields.Months).GroupBy(model => model.Spec.Window))
        {
            yield return $"Warning: window = {window.Key} has no effect on {Some(window.Select(model => model.Name))}. "
                + $"The sample has only {_yields.Months} months, so every window expands.";
        }

        if (_study.Evaluated?.Months.Except(_yields.Maturities).ToArray() is [_, ..] absent)
        {
            yield return $"Warning: evaluate lists {Some(absent.Select(months => $"{months}"))} months, which the yields do not have.";
        }

        if (definition.Macro is not { } macro)
        {
            yield break;
        }

        var (names, settings) = (Array.ConvertAll(macro.Series, series => series.Name), _study.Macro);
        var unlagged = settings.Unlagged.Except(new MacroSettings().Unlagged).Select(pattern => ("unlagged", pattern));
        foreach (var (key, pattern) in settings.Excluded.Select(pattern => ("exclude", pattern)).Concat(unlagged))
        {
            var groups = key == "exclude" ? MacroSettings.Groups : new Dictionary<string, string[]>();
            var patterns = groups.GetValueOrDefault(pattern) ?? [pattern];
            if (!patterns.Any(one => names.Any(name => FileSystemName.MatchesSimpleExpression(one, name))))
            {
                var nearest = Words.Nearest(pattern, names.Concat(groups.Keys.Except([pattern])));
                yield return $"Warning: {Sheet.Quote(pattern)} under {key} matches no macro series. "
                    + $"The nearest name is {Sheet.Quote(nearest)}.";
            }
        }
    }

    private IEnumerable<string> OfFloors() =>
        from name in _study.Names()
        group name by _study.BandsOf(name).Floor into floored
        let below = Array.FindAll(_yields.Values.ToArray(), yield => yield < floored.Key)
        where below.Length > 0
        select $"Warning: the sample has {Words.Count(below.Length, "yield")} below floor = {floored.Key}, down to {below.Min():0.###}. "
            + $"There it lifts the forecasts of {Some(floored)} above today's yield.";

    private IEnumerable<string> OfMacro()
    {
        var specs = _study
            .Models.Select(model => model.Spec)
            .Where(spec => spec.MacroFactors > 0)
            .DistinctBy(spec => spec.Window)
            .ToArray();
        if (definition.Macro is null || specs.Length == 0)
        {
            yield break;
        }

        var windows = definition.Windows();
        var names = definition.Macro.Series.Select(series => series.Name).Where(_study.Macro.Includes).ToArray();
        foreach (var spec in specs.DistinctBy(spec => windows.MacroPeriod(windows.WindowOf(spec, _yields.Last))))
        {
            // An expanding window keeps every hole that an earlier one had. A rolling one does not, so its worst is told too.
            var ends = spec.Window is { } months ? _yields.Period.Months().Skip(months - 1).Reverse() : [];
            var periods = ends.Prepend(_yields.Last).Select(end => windows.MacroPeriod(windows.WindowOf(spec, end))).Distinct().ToArray();
            var worst = periods.MaxBy(period =>
                windows.MacroIn(period).Count(series => !MacroHoles.CanBridge(series, _study.Macro.Bridge))
            );
            foreach (var period in new[] { periods[0], worst }.Distinct())
            {
                if (OfWindow(period, [.. names.Zip(windows.MacroIn(period))]) is { } finding)
                {
                    yield return finding;
                }
            }
        }
    }

    private string? OfWindow(Period period, (string Name, double[] Values)[] panel)
    {
        var bridge = _study.Macro.Bridge;
        var usable = panel.ToLookup(series => MacroHoles.CanBridge(series.Values, bridge));
        var flat = usable[true].Where(series => series.Values.Where(double.IsFinite).Distinct().Count() == 1).ToArray();
        var filled = usable[true].Except(flat).Where(series => series.Values.Contains(double.NaN));
        string Holes((string Name, double[] Values) series) =>
            $"{series.Name} ({series.Values.Count(double.IsNaN)} from {period.From + Array.FindIndex(series.Values, double.IsNaN)})";
        (string[] Series, string Verb, string Cause)[] parts =
        [
            ([.. usable[false].Select(Holes)], "drops", bridge == 0 ? "for missing months" : "for too many missing months"),
            ([.. flat.Select(series => series.Name)], "drops", "as constant"),
            ([.. filled.Select(Holes)], "bridges", "over missing months"),
        ];
        var told = parts
            .Where(part => part.Series.Length > 0)
            .Select(part => $"{part.Verb} {part.Series.Length} {part.Cause}: {Some(part.Series)}");
        var savable = bridge > 0 ? 0 : usable[false].Count(series => MacroHoles.CanBridge(series.Values, MacroSettings.UsualBridge));
        return told.Any()
            ? $"Of {panel.Length} macro series, the window from {period.From} to {period.To} {string.Join("; and ", told)}."
                + (savable > 0 ? $" bridge = {MacroSettings.UsualBridge} under [macro] would keep {savable} of them." : "")
            : null;
    }

    private static string Some(IEnumerable<string> names) => Words.Some(names, MostNamed);
}
