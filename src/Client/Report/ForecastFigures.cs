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
    private const int MostCalibrated = 4;

    private readonly Study _study = definition.Study;
    private readonly YieldPanel _actual = definition.Actual();

    public IEnumerable<Figure> CumulativeErrors()
    {
        foreach (var table in tables)
        {
            var (horizon, leaders) = (table.Cells[0].Horizon, Leaders(table));
            var compared = AtHorizon(horizon);
            var cells = compared.Shared(compared.Ranked(null), null);
            if (leaders.Length == 0 || cells.Length == 0)
            {
                continue;
            }

            var chart = Chart.OverTime("squared percentage points");
            chart.Guide(Chart.Year(cells[0].Origin + horizon), 0, Chart.Year(_actual.Last), 0);
            foreach (var name in leaders)
            {
                var gains = Accuracy.CumulativeGain(compared, compared.Series.First(series => series.Model == name), cells);
                chart.Line(name, gains.Select(gain => (Chart.Year(gain.Target), gain.Sum)));
            }

            var rivals = leaders is [var only] ? only : $"the {leaders.Length} best others";
            var caption =
                $"Cumulative squared errors of {_study.Benchmark} less those of {rivals}, over all maturities, "
                + $"{Words.Months(horizon)} ahead. A line rises while its model wins.";
            yield return new("cumulative errors", caption, chart) { Horizon = horizon };
        }
    }

    /// <summary>Of the benchmark, the recommended forecast and the best others, on the forecasts for which they all have bands.</summary>
    public IEnumerable<Figure> Calibration()
    {
        double[] levels = [10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99];
        foreach (var table in tables)
        {
            var (horizon, compared) = (table.Cells[0].Horizon, AtHorizon(table.Cells[0].Horizon));
            var banded = ByRank(table).Where(cell => cell.BandCount >= ComparedCells.RankedShare * cell.Count).Select(cell => cell.Model);
            var names = banded.OrderBy(name => name != _study.Benchmark && name != _study.Recommended).Take(MostCalibrated);
            ForecastSeries[] drawn = [.. names.Select(name => compared.Series.First(series => series.Model == name))];
            static YieldLaw Law(ForecastSeries series, ForecastCell cell) => new(series.At(cell.Origin)!, cell.Maturity);
            var cells = Array.FindAll(compared.Shared(drawn, null), cell => drawn.All(series => Law(series, cell).Exists));
            if (drawn.Length == 0 || cells.Length == 0)
            {
                continue;
            }

            var chart = new Chart("band (percent)", "outcomes inside it (percent)").Guide(0, 0, 100, 100);
            foreach (var series in drawn)
            {
                double Held(double level) =>
                    cells.Average(cell => Law(series, cell).Holds(level, _actual.At(cell.Origin + horizon, cell.Maturity)) ? 100 : 0);
                (double, double)[] points = [.. levels.Select(level => (level, Held(level)))];
                chart.Line(series.Model, points).Dots(points);
            }

            var caption = $"The share of outcomes inside each central band, over all maturities, {Words.Months(horizon)} ahead. "
                + "Above the grey line bands are too wide, and below it too narrow.";
            yield return new("calibration", caption, chart) { Horizon = horizon };
        }
    }

    /// <summary>Among the ranked models alone, since a combination is seldom the closest. Ties share their first place.</summary>
    public IEnumerable<Figure> FirstRanks()
    {
        foreach (var horizon in _study.Horizons)
        {
            var compared = AtHorizon(horizon);
            var models = compared.Ranked(null).IntersectBy(_study.Models.Select(model => model.Name), series => series.Model).ToArray();
            if (models.Length < 2)
            {
                continue;
            }

            var wins = new double[models.Length];
            foreach (var cell in compared.Shared(models, null))
            {
                var errors = Array.ConvertAll(models, model => Math.Abs(compared.Error(model, cell)));
                var least = errors.Min();
                var first = Enumerable.Range(0, errors.Length).Where(model => errors[model] <= least + ComparedCells.Tie).ToList();
                first.ForEach(model => wins[model] += 1.0 / first.Count);
            }

            var drawn = models.Length > Chart.MostBars ? $": the {Chart.MostBars} highest of {models.Length}" : "";
            var caption = $"How often a model's forecast was the closest, over all months and maturities, {Words.Months(horizon)} ahead";
            var shares = models.Select((model, index) => (model.Model, Share: 100 * wins[index] / Math.Max(1, wins.Sum())));
            var chart = Chart.Bars("share of first ranks (percent)", shares);
            yield return new("first ranks", $"{caption}{drawn}.", chart) { Horizon = horizon };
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
            $"The weights of {spec.Name} by origin, averaged over maturities, {Words.Months(combined.Forecasts.Horizon)} ahead"
                + (spec.Members.Length > 5 ? $": the 5 largest of {spec.Members.Length}." : "."),
            paths.Aggregate(Chart.OverTime("weight (share)"), (chart, path) =>
                chart.Path(path.Name, combined.Forecasts.FirstOrigin, path.Values)
            )
        )
        {
            Horizon = combined.Forecasts.Horizon,
        };

    /// <summary>From the last month, by the study's recommended model, or else the one that did best at the longest horizon.</summary>
    public async Task<Exhibit[]> FanAsync()
    {
        var candidates = ByRank(tables[^1]).Select(cell => cell.Model).Prepend(_study.Recommended);
        var fitted = _study.Models.Where(model => !_study.IsUnchecked(model.Name)).Select(model => model.Name);
        if (candidates.Intersect(fitted).FirstOrDefault() is not { } name)
        {
            return [];
        }

        var choice = new OutlookChoice([.. OutlookViews.UsualHorizons.Select(months => Target.After(definition, months))], [], []);
        var months = choice.EveryMonth.Select(month => (double)month);
        var outlook = await Outlook.ComputeAsync(definition, new([name], _actual.Maturities, months));
        var warnings = outlook.Warnings.Sentences(outlook.Forecasts).Select(warning => new Paragraph(warning, IsWarning: true));
        return [.. warnings, .. new OutlookFigures(outlook, choice).All()];
    }

    private IEnumerable<AccuracyCell> ByRank(AccuracyTable table) => new Ranking(table, _study.Benchmark).At(null);

    /// <summary>The best rivals of the benchmark, down to the first that trails so far that its line would flatten the others.</summary>
    private string[] Leaders(AccuracyTable table)
    {
        var rivals = ByRank(table).Where(cell => cell.Model != _study.Benchmark).Take(Chart.MostSeries - 1).ToArray();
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

    private ComparedCells AtHorizon(int months)
    {
        var series = all.Where(model => model.Horizon == months).Select(_study.Counted).ToArray();
        return new(series, series.First(model => model.Model == _study.Benchmark), _actual, targets: null);
    }
}
