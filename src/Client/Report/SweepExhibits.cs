using Grid.Client.Output;

namespace Grid.Client.Report;

/// <summary>A sweep's part of a report: its verdict, a figure for each key, and heat maps of the keys that matter most.</summary>
internal sealed class SweepExhibits(SweepViews views)
{
    private const int MostPaired = 3;

    private readonly string _name = views.Sweep.Name;

    public IEnumerable<Exhibit> All() =>
        [
            new Paragraph(views.Sentence),
            new Table($"sweep {_name}", views.Verdict() with { Notes = [] }, views.LongVerdict()),
            new Table($"sweep {_name} best", views.Winners()),
            .. views.KeysBriefly().Select(keys => new Table($"sweep {_name} keys", keys)),
            .. views.Effects.SelectMany(effects => views.Keys.Select(key => ByKey(effects, key)).Concat(HeatMaps(effects))),
        ];

    private Figure ByKey(SweepEffects effects, string key)
    {
        var byValue = effects.By(key);
        IEnumerable<(double, double)> Points(Func<SweepEffect, double> ratio) => byValue.Select((effect, i) => ((double)i, ratio(effect)));
        var chart = Chart.OverValues(key, effects.ValuesOf(key), $"RMSPE over that of {TextTable.Printable(views.Benchmark)}")
            .SpanningAtLeast(0.02)
            .Line("median variant", Points(effect => effect.Median))
            .Dots(Points(effect => effect.Median))
            .Line("best variant", Points(effect => effect.Best))
            .Dots(Points(effect => effect.Best));
        var caption = $"How the error of {_name} depends on {key}, over all maturities, {Words.Months(effects.Horizon)} ahead.";
        return new($"sweep {_name} by {key}", caption, chart) { Horizon = effects.Horizon };
    }

    private IEnumerable<Figure> HeatMaps(SweepEffects effects)
    {
        var keys = views.Keys.OrderByDescending(effects.Spread).Take(MostPaired).OrderByDescending(key => effects.By(key).Length).ToArray();
        return
            from across in keys.Index()
            from up in keys.Skip(across.Index + 1)
            let medians = effects.Medians(across.Item, up)
            where medians.Any(column => column.Any(double.IsFinite))
            let chart = Chart.HeatMap(across.Item, effects.ValuesOf(across.Item), up, effects.ValuesOf(up), medians)
            let caption = $"The median RMSPE of the variants of {_name} over that of {views.Benchmark}, by {across.Item} and {up}, "
                + $"{Words.Months(effects.Horizon)} ahead. Darker is better."
            select new Figure($"sweep {_name} by {across.Item} and {up}", caption, chart) { Horizon = effects.Horizon };
    }
}
