using Grid.Client.Output;
using Grid.Grains.Contracts;
using Grid.Numerics.Combinations;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>Figures of a run's forecasts. However many models there are, a figure draws only the few that matter most.</summary>
/// <param name="tables">Of the whole evaluation period.</param>
internal sealed class ForecastFigures(RunDefinition definition, ForecastSeries[] all, AccuracyTable[] tables)
{
    private readonly Study _study = definition.Study;
    private readonly YieldPanel _actual = definition.Actual();

    public IEnumerable<Figure> CumulativeErrors() =>
        from table in tables
        let horizon = AtHorizon(table.Cells[0].Horizon)
        let best = Leaders(table)
        where best.Length > 0 && horizon.Origins.Length > 0
        select new Figure(
            "cumulative errors",
            $"Cumulative squared errors of {_study.Benchmark} less those of {(best.Length == 1 ? best[0] : $"the {best.Length} best others")}, over all maturities, {Words.Months(horizon.Benchmark.Horizon)} ahead. A line rises while its model wins.",
            best.Aggregate(
                Chart
                    .OverTime("squared percentage points")
                    .Guide(Chart.Year(horizon.Origins[0] + horizon.Benchmark.Horizon), 0, Chart.Year(_actual.Last), 0),
                (chart, name) =>
                    chart.Line(
                        name,
                        Accuracy
                            .CumulativeGain(
                                horizon.Series.First(series => series.Model == name),
                                horizon.Benchmark,
                                _actual,
                                horizon.Origins,
                                null
                            )
                            .Select(gain => (Chart.Year(gain.Target), gain.Sum))
                    )
            )
        )
        {
            Horizon = horizon.Benchmark.Horizon,
        };

    /// <summary>Among the models alone, since a combination is seldom the closest. Ties share their first place.</summary>
    public IEnumerable<Figure> FirstRanks()
    {
        foreach (var months in _study.Models.Length > 1 ? _study.Horizons : [])
        {
            var (series, _, origins) = AtHorizon(months);
            var (models, wins) = (series[.._study.Models.Length], new double[_study.Models.Length]);
            foreach (
                var errors in origins.SelectMany(
                    _ => _actual.Maturities.Index(),
                    (origin, maturity) => Array.ConvertAll(models, model => Math.Abs(model.Error(origin, maturity.Index, _actual)))
                )
            )
            {
                var least = errors.Where(double.IsFinite).DefaultIfEmpty(-1).Min();
                var first = Enumerable.Range(0, errors.Length).Where(model => errors[model] == least).ToList();
                first.ForEach(model => wins[model] += 1.0 / first.Count);
            }

            yield return new(
                "first ranks",
                $"How often a model's forecast was the closest, over all months and maturities, {Words.Months(months)} ahead{(models.Length > Chart.MostBars ? $": the {Chart.MostBars} highest of {models.Length}" : "")}.",
                Chart.Bars(
                    "share of first ranks (percent)",
                    models.Select((model, index) => (model.Model, Share: 100 * wins[index] / Math.Max(1, wins.Sum())))
                )
            )
            {
                Horizon = months,
            };
        }
    }

    /// <summary>The combinations whose weights are drawn: one of each kind whose weights move.</summary>
    public IEnumerable<CombinationSpec> Weighed() =>
        _study
            .Combinations.Where(spec => spec.ScoresErrors() || spec.IsTimeVarying())
            .Reverse()
            .DistinctBy(spec => (spec.Weights, spec.ConfidenceSet))
            .Take(3)
            .Reverse();

    public IEnumerable<Figure> Weights(Combined[] combinations) =>
        from spec in Weighed()
        from combined in combinations
        where combined.Forecasts.Model == spec.Name
        let paths = spec
            .Members.Select(
                (name, member) =>
                    (
                        Name: name,
                        Values: Array.ConvertAll(combined.Weights, byMaturity =>
                            byMaturity?.Average(weights => weights[member]) ?? double.NaN
                        )
                    )
            )
            .OrderByDescending(path => path.Values.Where(double.IsFinite).Sum(Math.Abs))
            .Take(5)
            .OrderBy(path => Array.IndexOf(spec.Members, path.Name))
        select new Figure(
            $"weights {spec.Name}",
            $"The weights of {spec.Name} by origin, averaged over maturities, {Words.Months(combined.Forecasts.Horizon)} ahead{(spec.Members.Length > 5 ? $": the 5 largest of {spec.Members.Length}" : "")}.",
            paths.Aggregate(Chart.OverTime("weight (share)"), (chart, path) =>
                chart.Path(path.Name, combined.Forecasts.FirstOrigin, path.Values)
            )
        )
        {
            Horizon = combined.Forecasts.Horizon,
        };

    /// <summary>From the last month, by the study's recommended model, or else the one that did best at the longest horizon.</summary>
    public Exhibit[] Fan()
    {
        var candidates = Ranking(tables[^1]).Select(cell => cell.Model).Prepend(_study.Recommended);
        var fitted = _study.Models.Where(model => model.Spec.File is null).Select(model => model.Name);
        if (candidates.Intersect(fitted).FirstOrDefault() is not { } name)
        {
            return [];
        }

        var windows = definition.Windows();
        var forecast = new LatestForecasts(_study, windows, _actual.Maturities, OutlookViews.UsualHorizons).Of(name, withRecord: false);
        var figures = new OutlookFigures(definition.Yields, _actual.Maturities, forecast);
        var warnings = new ForecastWarnings(_study, windows, _actual.Maturities, [forecast]).Sentences([forecast]);
        return [.. warnings.Select(warning => new Paragraph(warning, IsWarning: true)), .. figures.Curve(), .. figures.Fan()];
    }

    private static IEnumerable<AccuracyCell> Ranking(AccuracyTable table) =>
        table.Cells.Where(cell => cell.Maturity is null && double.IsFinite(cell.Ratio)).OrderBy(cell => cell.Ratio);

    /// <summary>The best rivals of the benchmark, down to the first that trails so far that its line would flatten the others.</summary>
    private string[] Leaders(AccuracyTable table)
    {
        var rivals = Ranking(table).Where(cell => cell.Model != _study.Benchmark).Take(Chart.MostSeries - 1).ToArray();
        return
        [
            .. rivals
                .TakeWhile(
                    (cell, rank) =>
                        rank < 2 || cell.Ratio - 1 <= Math.Max(0.02, 10 * rivals[..rank].Max(better => Math.Abs(better.Ratio - 1)))
                )
                .Select(cell => cell.Model),
        ];
    }

    private (ForecastSeries[] Series, ForecastSeries Benchmark, Month[] Origins) AtHorizon(int months)
    {
        var series = all.Where(model => model.Horizon == months).Select(_study.Counted).ToArray();
        return (series, series.First(model => model.Model == _study.Benchmark), Accuracy.CommonOrigins(series, months, null).Origins);
    }
}
