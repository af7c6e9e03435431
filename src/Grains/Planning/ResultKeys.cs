using System.Globalization;
using System.Runtime.InteropServices;
using Grid.Grains.Storage;
using Grid.Numerics.Combinations;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Grains.Planning;

/// <summary>
/// A result's key hashes all that can change it: the numerics version, the settings, the data that its window can see,
/// and the keys of the results that it builds on. Names are no part of it, so studies share what they have in common.
/// </summary>
internal sealed class ResultKeys(StudyWindows windows, int numericsVersion)
{
    private readonly Dictionary<Period, string> _yields = [];
    private readonly Dictionary<Period, string> _macro = [];

    public string Fit(FitTask fit, PlannedTask[] needs)
    {
        var macro = fit.Spec.MacroFactors > 0 ? Macro(windows.MacroPeriod(fit.WindowEnd)) : "";
        return Key($"fit {fit.Spec.FitSettings()} {Yields(new(windows.Yields.First, fit.WindowEnd))} {macro}", needs);
    }

    public string Forecast(ModelSpec spec, int horizon, PlannedFit fit) => Key($"forecast {horizon} {spec.ForecastSettings()}", [fit]);

    public string Combination(CombinationSpec spec, PlannedTask[] forecasts) =>
        Key($"combination {spec.Settings()} {Yields(windows.Yields.Period)}", forecasts);

    private string Key(FormattableString description, PlannedTask[] needs) => Payload.Key(string.Create(
        CultureInfo.InvariantCulture,
        $"{numericsVersion} {description.ToString(CultureInfo.InvariantCulture)} {string.Join(' ', needs.Select(need => need.Key))}"));

    private string Yields(Period period) => CollectionsMarshal.GetValueRefOrAddDefault(_yields, period, out _) ??=
        $"{period} {Hash(windows.Yields.Maturities)} {Hash(windows.Yields.Slice(period).Values.Span)}";

    private string Macro(Period period) => CollectionsMarshal.GetValueRefOrAddDefault(_macro, period, out _) ??=
        Payload.Key(string.Join(' ', windows.KnownMacro.Select(series => Hash(series.AsSpan(period.From - windows.Yields.First, period.Length)))));

    private static string Hash(ReadOnlySpan<double> values) => Payload.Key(MemoryMarshal.AsBytes(values));
}
