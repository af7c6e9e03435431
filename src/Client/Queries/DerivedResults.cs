using Grid.Client.Output;
using Grid.Client.Reading.Cells;
using Grid.Grains.Contracts;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;

namespace Grid.Client.Queries;

/// <summary>A run's forecasts of a quantity, and of an event, worked out from its forecasts of yields and scored as those are.</summary>
/// <param name="quantity">Null for the yields themselves.</param>
internal sealed class DerivedResults(RunQuery query, Quantity? quantity)
{
    private readonly RunDefinition _definition = query.Definition;
    private readonly Study _study = query.Definition.Study;
    private readonly CurveHistory _history = new(query.Definition.Yields, query.Definition.Actual(), query.Definition.Kind ?? new());
    private readonly Dictionary<(string Name, int Horizon), ForecastSeries> _yields = [];
    private readonly Dictionary<(string Name, int Horizon), ForecastSeries> _made = [];

    /// <summary>Of those that the query wants, the ones up to which the run has every month that a mean needs.</summary>
    public int[] Horizons =>
        Array.FindAll(Wanted, horizon => (quantity?.Steps(horizon) ?? []).All(step => _study.Horizons.Contains((int)step)));

    /// <summary>Null if it has all the horizons that the query wants.</summary>
    public string? Lack =>
        Wanted.Except(Horizons).ToArray() is [.., var longest]
            ? $"{Sheet.Quote(quantity!.Name)} needs the forecasts of every month up to its horizon, and run '{query.Run.Name}' has only "
                + $"{string.Join(", ", _study.Horizons)}. Run its study again with --set horizons=1..{longest}."
            : null;

    private int[] Wanted => query.Horizons.Length > 0 ? query.Horizons : _study.Horizons;

    public YieldPanel Outcomes(int horizon) => quantity is null ? _history.Actual : _history.Outcomes(quantity, horizon);

    public async Task<ForecastSeries> SeriesAsync(string name, int horizon)
    {
        if (!_made.TryGetValue((name, horizon), out var series))
        {
            foreach (var step in (quantity?.Steps(horizon) ?? [horizon]).Where(step => !_yields.ContainsKey((name, (int)step))))
            {
                _yields[(name, (int)step)] = await query.AskAsync(tables => tables.SeriesAsync(name, (int)step));
            }

            series = _made[(name, horizon)] = Made(horizon, step => _yields[(name, step)]);
        }

        return series;
    }

    /// <summary>Of a quantity. Its one cell for each forecast stands as the trace.</summary>
    public async Task<AccuracyTable> AccuracyAsync(int horizon, Period? targets, string benchmark)
    {
        var (all, outcomes) = (await CountedAsync(horizon), Outcomes(horizon));
        var table = Accuracy.Tabulate(all, all.First(series => series.Model == benchmark), outcomes, targets);
        var common = ComparedCells.CommonOrigins(all, horizon, targets);
        Scores Reduced(ForecastSeries series) =>
            new AccuracyRows(new([series], Beside(series, benchmark), outcomes, common)).Of(series).Last().Benchmark;
        AccuracyCell Fair(AccuracyCell cell, ForecastSeries series) =>
            HasGivenBands(series) ? cell with { Benchmark = Reduced(series) } : cell;
        return table with { Cells = [.. table.Cells.Where(cell => cell.Maturity is null).Zip(all, Fair)] };
    }

    /// <summary>By forecast and maturity, where null stands for all maturities together or for the quantity.</summary>
    public async Task<Dictionary<(string Model, int Horizon, double? Maturity), BrierRow>> BriersAsync(
        Threshold threshold,
        Period? targets,
        string benchmark
    )
    {
        var rows = new Dictionary<(string, int, double?), BrierRow>();
        foreach (var horizon in Horizons)
        {
            var (all, outcomes, walk) = (await CountedAsync(horizon), Outcomes(horizon), RandomWalk(horizon, benchmark));
            var origins = ComparedCells.CommonOrigins(all, horizon, targets).Origins;
            foreach (var series in all.Where(series => series.Model == benchmark || query.Wants(series.Model)))
            {
                // All three count only where the benchmark and the random walk both have a probability.
                var beside = Beside(series, benchmark);
                var own = Where(Where(series, beside), walk);
                var scores = BrierScore
                    .Against(own, beside, outcomes, threshold, origins)
                    .Zip(BrierScore.Against(own, walk, outcomes, threshold, origins));
                foreach (var (maturity, (first, second)) in outcomes.Maturities.Cast<double?>().Append(null).Zip(scores))
                {
                    rows[(series.Model, horizon, maturity)] = new(second.Own, first.Rival, second.Rival);
                }
            }
        }

        return rows;
    }

    /// <summary>On squared errors, or with a threshold on those of the event's probabilities.</summary>
    public async Task<TestListing> TestsAsync(TestQuery asked, Threshold? threshold = null)
    {
        var (cells, benchmark) = (new List<TestCell>(), asked.Table.Benchmark ?? _study.Benchmark);
        foreach (var horizon in Horizons)
        {
            var (all, outcomes) = (await CountedAsync(horizon), Outcomes(horizon));
            var reference = all.First(series => series.Model == benchmark);
            if (_definition.IsUnfair(benchmark))
            {
                reference = RandomWalk(horizon, benchmark) with { Model = benchmark };
            }

            if (threshold is not null)
            {
                var fair = all.Where(series => series.Model == benchmark || !HasGivenBands(series));
                all = [.. fair.Select(series => CurveHistory.Probabilities(series, threshold))];
                reference = CurveHistory.Probabilities(reference, threshold);
                outcomes = CurveHistory.Indicators(outcomes, threshold);
            }

            var tests = new ForecastTests(all, reference, outcomes, asked.Table.Targets, asked.Settings, _study.Seed);
            cells.AddRange(asked.Tests.SelectMany(tests.Run).Where(cell => quantity is null || cell.Maturity is null));
        }

        return new([.. cells.OrderBy(cell => cell.Test)], new(0, 0, 0));
    }

    /// <summary>The series without the forecasts for which another has no bands. Whole, if that has none at all.</summary>
    private static ForecastSeries Where(ForecastSeries series, ForecastSeries other)
    {
        bool HasBands(Month origin, int i) =>
            other.At(origin) is { } curve && !double.IsNaN(curve.Yields[i]) && new YieldLaw(curve, i).Exists;
        return other.Curves.Any(curve => curve is { Deviations: not null } or { Given: not null })
            ? CurveHistory.Forecasts(series, origin => series.At(origin)?.Without(i => !HasBands(origin, i)))
            : series;
    }

    private ForecastSeries Made(int horizon, Func<int, ForecastSeries> yields) =>
        quantity is null ? yields(horizon) : _history.Forecasts(quantity, horizon, yields);

    private async Task<ForecastSeries[]> CountedAsync(int horizon)
    {
        var all = new List<ForecastSeries>();
        foreach (var name in _study.Names())
        {
            all.Add(_study.Counted(await SeriesAsync(name, horizon)));
        }

        return [.. all];
    }

    private ForecastSeries RandomWalk(int horizon, string floorOf) =>
        _study.Counted(
            Made(horizon, step => new ForecastSteps(_study, _definition.Yields).RandomWalk(step, _definition.HoldsAverages(), floorOf))
        );

    private bool HasGivenBands(ForecastSeries series) =>
        _yields[(series.Model, series.Horizon)].Curves.Any(curve => curve?.Given is not null);

    /// <summary>The benchmark as it is fair to hold against a series: known by as few bands, if that has its own from a file.</summary>
    private ForecastSeries Beside(ForecastSeries series, string benchmark)
    {
        ForecastSeries Reduced(int step)
        {
            var (own, reference) = (_yields[(series.Model, step)], _yields[(benchmark, step)]);
            return CurveHistory.Forecasts(reference, origin => YieldLaw.AtLevelsOf(reference.At(origin), own.At(origin)));
        }

        return _study.Counted(HasGivenBands(series) ? Made(series.Horizon, Reduced) : _made[(benchmark, series.Horizon)]);
    }
}
