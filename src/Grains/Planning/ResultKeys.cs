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
internal sealed class ResultKeys(Study study, StudyWindows windows, int numericsVersion)
{
    private readonly string _maturities = Hash(windows.Yields.Maturities);
    private readonly Dictionary<Period, string> _yields = [];
    private readonly Dictionary<Period, string> _macro = [];
    private readonly Dictionary<string, string> _shelves = [];

    /// <param name="settings">The model's <see cref="ModelSpec.FitSettings"/>, which take too long to spell out for every window.</param>
    public string Fit(FitTask fit, string settings, PlannedTask[] needs)
    {
        var window = windows.WindowOf(fit.Spec, fit.WindowEnd);
        var macro = fit.Spec.MacroFactors > 0 ? Macro(windows.MacroPeriod(window)) : "";
        var raw = windows.RawSeries(fit.Spec, window) is [_, ..] series ? Hash(series) : "";
        var shelf = CollectionsMarshal.GetValueRefOrAddDefault(_shelves, settings, out _) ??= Key($"{settings} {_maturities}", []);
        return Shelved(shelf, Key($"fit {settings} {fit.Horizon} {Yields(LookAhead.YieldsSeen(windows, fit))} {macro}{raw}", needs));
    }

    public Func<PlannedFit, string> Forecasts(ModelSpec spec, int horizon)
    {
        var prefix = Prefix($"forecast {horizon} {spec.ForecastSettings()} {study.Evaluated}");
        return fit => Shelved(fit.Key, Payload.Key(prefix + fit.Key));
    }

    public string Combination(CombinationSpec spec, PlannedTask[] forecasts) =>
        Key($"combination {spec.Settings(study.Seed)} {Yields(windows.Yields.Period)}", forecasts);

    /// <summary>A replication is a whole study, so its key holds all of the study and its data but what is known not to matter.</summary>
    public IEnumerable<string> Replications(PlannedFit nullFit)
    {
        var repeated = study.Bootstrapped();
        var sample = windows.Yields.Period;
        var macro = repeated.Models.Any(model => model.Spec.MacroFactors > 0) ? Macro(sample) : "";
        var raw = string.Concat(repeated.Models.Select(model => Hash(windows.RawSeries(model.Spec, sample))));
        var design = Payload.Key($"{Payload.Key(Payload.Pack(Essence(repeated)))} {Yields(sample)} {macro} {raw}");
        return Enumerable.Range(0, study.Replications).Select(index => Key($"replication {index} {design}", [nullFit]));
    }

    /// <summary>With positions for names, and without the bands, the tests and the number of replications.</summary>
    private static Study Essence(Study study)
    {
        var names = study.Names().ToArray();
        string Position(string name) => Array.IndexOf(names, name).ToString(CultureInfo.InvariantCulture);
        return study with
        {
            Name = "",
            Title = "",
            Published = null,
            Recommended = null,
            Marks = default,
            Tests = null,
            Replications = 0,
            Quantities = [],
            Sweeps = [],
            NotBootstrapped = [],
            Benchmark = Position(study.Benchmark),
            Models = Array.ConvertAll(study.Models, model => new NamedModel("", model.Spec with { Bands = default })),
            Combinations = Array.ConvertAll(study.Combinations, spec =>
                spec with { Name = "", Members = Array.ConvertAll(spec.Members, Position), Bands = default }
            ),
        };
    }

    /// <summary>One model's keys begin alike, so they share pages of the store's index. Scattered, each would write a page.</summary>
    private static string Shelved(string shelf, string key) => string.Concat(shelf.AsSpan(0, 6), key.AsSpan(6));

    private string Key(FormattableString description, PlannedTask[] needs) =>
        Payload.Key(Prefix(description) + string.Join(' ', Array.ConvertAll(needs, need => need.Key)));

    private string Prefix(FormattableString description) =>
        string.Create(CultureInfo.InvariantCulture, $"{numericsVersion} {description.ToString(CultureInfo.InvariantCulture)} ");

    /// <summary>A rolling window also knows which maturities were quoted before it.</summary>
    private string Yields(Period period) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_yields, period, out _) ??=
            $"{period} {_maturities} {Hash(windows.QuotedBy(period.From))} {Hash(windows.Yields.Slice(period).Values.Span)}";

    private string Macro(Period period) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_macro, period, out _) ??= Payload.Key(
            $"{period} {study.Macro.ReplaceOutliers} "
                + (study.Macro.Bridge > 0 ? $"bridge {study.Macro.Bridge} " : "")
                + string.Join(
                    ' ',
                    windows.KnownMacro.Select(series => Hash(series.AsSpan(period.From - windows.Yields.First, period.Length)))
                )
        );

    private static string Hash(ReadOnlySpan<double> values) => Payload.Key(MemoryMarshal.AsBytes(values));
}
