using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>A sweep's verdict, and how its error depends on each key. None of it grows with the number of variants.</summary>
/// <param name="verdicts">One for each table.</param>
internal sealed class SweepViews(
    RunDefinition definition,
    Sweep sweep,
    AccuracyViews views,
    AccuracyTable[] tables,
    SweepVerdict[] verdicts
)
{
    private const int MostLeaders = 10;

    public Sweep Sweep => sweep;

    public string Benchmark => views.Benchmark;

    /// <summary>By horizon.</summary>
    public SweepEffects[] Effects { get; } = Array.ConvertAll(tables, table => new SweepEffects(sweep, table));

    /// <summary>Those that have more than one value among the variants.</summary>
    public string[] Keys => Array.FindAll(sweep.Keys, key => Effects[0].By(key).Length > 1);

    public Note[] Warnings => [.. new Caveats(definition).Sentences(sweep.Names())];

    public string Sentence
    {
        get
        {
            var horizons = definition.Study.Horizons.Length;
            var rival = definition.IsUnfair(Benchmark) ? Caveats.FairBenchmark : Benchmark;
            var search = Words.Count(sweep.Variants.Length, "variant") + (horizons > 1 ? $" and {horizons} horizons" : "");
            var gains = Array.FindAll(verdicts, verdict => verdict.IsRealGain(horizons));
            var untested = Array.FindAll(verdicts, verdict => double.IsNaN(verdict.Reality.PValue));
            if (untested.Length == verdicts.Length)
            {
                return $"There is no verdict on {sweep.Name} ({untested[0].Reality.Remark}).";
            }

            var finding = gains.Length == 0 ? $"no real gain on {rival}" : $"a real gain on {rival} {Ahead(gains)}";
            return $"Allowing for the search over {search}, {sweep.Name} shows {finding}, at the {SweepVerdict.Level:0%} level."
                + (untested.Length == 0 ? "" : $" There is no verdict {Ahead(untested)} ({untested[0].Reality.Remark}).");
        }
    }

    /// <summary>A table with only the best few variants of each sweep, and what there is to say of that.</summary>
    public static (AccuracyTable Table, string[] Omission) Leading(Study study, AccuracyTable table, string benchmark)
    {
        var traces = table.Cells.Where(cell => cell.Maturity is null).ToDictionary(cell => cell.Model, cell => cell.RankedRatio);
        var hidden = study
            .Sweeps.SelectMany(sweep => sweep.Names().OrderBy(name => (double.IsNaN(traces[name]), traces[name])).Skip(MostLeaders))
            .Except([benchmark, study.Recommended])
            .ToHashSet();
        var omission = $"Of each sweep the {MostLeaders} best variants are shown, so {hidden.Count:N0} are not. "
            + "Their marks do not allow for that choice.";
        var shown = table with { Cells = Array.FindAll(table.Cells, cell => !hidden.Contains(cell.Model)) };
        return (shown, hidden.Count == 0 ? [] : [omission]);
    }

    public Listing Verdict()
    {
        var rival = definition.IsUnfair(Benchmark) ? "the averaged walk" : Benchmark;
        object?[] Row(string name, Func<SweepVerdict, object?> value) => [name, .. verdicts.Select(value)];
        return new(
            ["", .. verdicts.Select(verdict => Words.Months(verdict.Horizon))],
            [
                Row("the best with hindsight", verdict => Rounded.Narrow(verdict.BestRatio, "")),
                Row("the best so far at each origin", verdict => Rounded.Narrow(verdict.ChosenRatio, "")),
                Row("p-value of the reality check", verdict => new Rounded(verdict.Reality.PValue, 3)),
                Row("variants in the 90% confidence set", verdict => verdict.InSet),
                Row($"{rival} in that set", verdict => YesOrNo(verdict.BenchmarkInSet)),
            ]
        )
        {
            Title = $"Sweep {sweep.Name}: RMSPE over {views.Reach(tables[0])}, as a ratio to that of {Benchmark}",
            Notes = [Sentence],
            Splits = true,
        };
    }

    public Listing Winners() =>
        new(["ahead", "the best with hindsight"], verdicts.Select(verdict => (object?[])[Words.Months(verdict.Horizon), verdict.Best]));

    public Listing LongVerdict()
    {
        (string Name, Func<SweepVerdict, object?> Value)[] columns =
        [
            ("sweep", verdict => verdict.Sweep),
            ("horizon", verdict => verdict.Horizon),
            ("variants", verdict => verdict.Variants),
            ("left_out", _ => sweep.LeftOut),
            ("best", verdict => verdict.Best),
            ("best_ratio", verdict => verdict.BestRatio),
            ("best_so_far_ratio", verdict => verdict.ChosenRatio),
            ("p_value", verdict => verdict.Reality.PValue),
            ("real_gain", verdict => verdict.Reality.PValue >= 0 ? YesOrNo(verdict.IsRealGain(definition.Study.Horizons.Length)) : null),
            ("in_set", verdict => verdict.InSet),
            ("benchmark_in_set", verdict => YesOrNo(verdict.BenchmarkInSet)),
            ("remark", verdict => verdict.Reality.Remark),
            ("note", _ => RowNote),
        ];
        var rows = verdicts.Select(verdict => Array.ConvertAll(columns, column => column.Value(verdict)));
        return new(Array.ConvertAll(columns, column => column.Name), rows) { Notes = [Note.Routine(Sentence), .. Warnings] };
    }

    /// <summary>A row for each key, with its best and its worst value.</summary>
    public Listing[] KeysBriefly()
    {
        var rows =
            from key in Keys
            let byHorizon = Array.ConvertAll(Effects, effects => effects.By(key))
            let values = byHorizon[0]
                .Select((effect, i) => (Name: effect.Values[0], Ratio: byHorizon.Average(effects => effects[i].Median)))
                .Where(value => !double.IsNaN(value.Ratio))
                .OrderBy(value => value.Ratio)
                .ToArray()
            where values.Length > 0
            select (object?[])
                [key, values[0].Name, Rounded.Narrow(values[0].Ratio, ""), values[^1].Name, Rounded.Narrow(values[^1].Ratio, "")];
        var title = $"The keys of {sweep.Name}: the median ratio of a value's variants, averaged over the horizons";
        return rows.ToArray() is [_, ..] some ? [new(["key", "best value", "ratio", "worst value", "ratio"], some) { Title = title }] : [];
    }

    public Listing By(string key)
    {
        var byHorizon = Array.ConvertAll(Effects, effects => effects.By(key));
        object?[] Row(string value, int i) => [value, .. byHorizon.Select(effects => Rounded.Narrow(effects[i].Median, ""))];
        return new([key, .. Effects.Select(effects => Words.Months(effects.Horizon))], Effects[0].ValuesOf(key).Select(Row))
        {
            Title = $"{sweep.Name} by {key}: the median ratio to {Benchmark} of its variants",
            Splits = true,
        };
    }

    public Listing By(string down, string across, SweepEffects effects)
    {
        object?[] Row(string value, double[] medians) => [value, .. medians.Select(median => Rounded.Narrow(median, ""))];
        return new([down, .. effects.ValuesOf(across)], effects.ValuesOf(down).Zip(effects.Medians(down, across), Row))
        {
            Title = $"{sweep.Name} by {down} and {across}, {Words.Months(effects.Horizon)} ahead: the median ratio to {Benchmark}",
            Splits = true,
        };
    }

    public Listing LongBy(string[] keys) =>
        new(
            ["sweep", "horizon", .. keys, "variants", "median_ratio", "best_ratio", "note"],
            from effects in Effects
            from effect in effects.By(keys)
            let values = effect.Values.Select(VariantColumns.Cell)
            select (object?[])[sweep.Name, effects.Horizon, .. values, effect.Ratios.Length, effect.Median, effect.Best, RowNote]
        )
        {
            Notes = Warnings,
        };

    private string RowNote =>
        field ??= Caveats.Join(definition.Simulated, definition.HoldsAverages(), sweep.Names().SelectMany(definition.Study.LookAheadOf));

    private static string? YesOrNo(bool? answer) => answer is { } known ? (known ? "yes" : "no") : null;

    private static string Ahead(SweepVerdict[] some) => Words.Ahead(Array.ConvertAll(some, verdict => verdict.Horizon));
}
