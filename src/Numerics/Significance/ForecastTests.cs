using Grid.Numerics.Algebra;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;

namespace Grid.Numerics.Significance;

/// <summary>Applies the tests of equal accuracy to forecasts at one horizon, on the sample of their RMSPE table.</summary>
/// <param name="targets">The months forecast; null for all of them.</param>
public sealed class ForecastTests(
    IReadOnlyList<ForecastSeries> series,
    ForecastSeries benchmark,
    YieldPanel actual,
    Period? targets,
    TestSettings settings,
    int seed
)
{
    /// <summary>The row of the reality check that asks whether the best of all models beats the benchmark.</summary>
    public const string BestOfAll = "(best of all)";

    private readonly ComparedCells _compared = new(series, benchmark, actual, targets);
    private readonly Dictionary<(Sample, double), StationaryBootstrap> _bootstraps = [];
    private readonly Dictionary<(Sample, AccuracyTest), MeanTest> _meanTests = [];

    /// <summary>For each maturity and then the trace. The bootstrap needs replications, and has no cells here.</summary>
    public TestCell[] Run(AccuracyTest test)
    {
        var positions = series.Index().DistinctBy(model => model.Item.Model).ToDictionary(model => model.Item.Model, model => model.Index);
        var cells = _compared.Columns.SelectMany(maturity => Column(test, maturity));
        return [.. cells.OrderBy(cell => positions.GetValueOrDefault(cell.Model, series.Count))];
    }

    /// <summary>The reality check of the search that names the best forecast over the whole curve. Null if no rival is ranked.</summary>
    internal TestCell? CheckRanking() => Rivals(_compared.Ranked(null)) is [_, ..] rivals ? CheckAmong(rivals) : null;

    /// <summary>The reality check of some rivals over the whole curve.</summary>
    internal TestCell CheckAmong(ForecastSeries[] rivals) => RealityCell(BestOfAll, rivals, maturity: null);

    /// <summary>The confidence set of the benchmark and then some rivals, over the whole curve.</summary>
    internal IEnumerable<TestCell> ConfidenceSetWith(ForecastSeries[] rivals) => ConfidenceSet([benchmark, .. rivals], maturity: null);

    private ForecastSeries[] Rivals(IEnumerable<ForecastSeries> among) => [.. among.Where(model => model.Model != benchmark.Model)];

    private IEnumerable<TestCell> Column(AccuracyTest test, int? maturity) =>
        test switch
        {
            AccuracyTest.DieboldMariano => Rivals(series).Select(rival => DieboldMarianoCell(rival, maturity)),
            AccuracyTest.ClarkWest => Rivals(series).Select(rival => ClarkWestCell(rival, maturity)),
            AccuracyTest.RealityCheck => RealityColumn(maturity),
            AccuracyTest.ModelConfidenceSet => ConfidenceSet(_compared.Entrants(maturity), maturity),
            _ => [],
        };

    private TestCell DieboldMarianoCell(ForecastSeries rival, int? maturity)
    {
        const AccuracyTest Test = AccuracyTest.DieboldMariano;
        var cells = _compared.Shared([rival, benchmark], maturity);
        var differences = Dense.Along(_compared.Losses(rival, cells), -1, _compared.Losses(benchmark, cells));
        return Cell(Test, rival.Model, maturity, cells, sample => MeanTestOf(Test, sample).TwoSided(differences));
    }

    /// <summary>
    /// Clark and West (2007): e₀² − e² + (ŷ₀ − ŷ)² = 2e₀(e₀ − e), with e₀ the benchmark's error. The last term gives back what a larger
    /// model loses by estimating parameters that are zero. Like the loss, it is summed over maturities for the trace.
    /// </summary>
    private TestCell ClarkWestCell(ForecastSeries rival, int? maturity)
    {
        const AccuracyTest Test = AccuracyTest.ClarkWest;
        double AdjustedGain(ForecastCell cell)
        {
            var error = _compared.Error(benchmark, cell);
            return 2 * error * (error - _compared.Error(rival, cell));
        }

        var cells = _compared.Shared([rival, benchmark], maturity);
        var gains = ComparedCells.ByOrigin(cells, AdjustedGain);
        return Cell(Test, rival.Model, maturity, cells, sample => MeanTestOf(Test, sample).OneSided(gains));
    }

    private IEnumerable<TestCell> RealityColumn(int? maturity)
    {
        var rivals = Rivals(series);
        var each = rivals.Select(rival => RealityCell(rival.Model, [rival], maturity));
        return rivals.Length < 2 ? each : each.Append(RealityCell(BestOfAll, Rivals(_compared.Entrants(maturity)), maturity));
    }

    private TestCell RealityCell(string name, ForecastSeries[] rivals, int? maturity)
    {
        const AccuracyTest Test = AccuracyTest.RealityCheck;
        var cells = rivals.Length == 0 ? [] : _compared.Shared([benchmark, .. rivals], maturity);
        var (losses, reference) = (LossesOf(rivals, cells), _compared.Losses(benchmark, cells));
        return Cell(Test, name, maturity, cells, sample => RealityCheck.Test(losses, reference, Bootstrap(Test, sample)));
    }

    private IEnumerable<TestCell> ConfidenceSet(ForecastSeries[] entrants, int? maturity)
    {
        const AccuracyTest Test = AccuracyTest.ModelConfidenceSet;
        var cells = _compared.Shared(entrants, maturity);
        TestOutcome[]? set = null;
        TestOutcome[] Set(Sample sample) =>
            set ??= ModelConfidenceSet.Test(LossesOf(entrants, cells), Bootstrap(Test, sample), settings.SetStatistic);
        return entrants.Select((model, index) => Cell(Test, model.Model, maturity, cells, sample => Set(sample)[index]));
    }

    /// <summary>Forecasts that only rounding parts get the same losses.</summary>
    private double[][] LossesOf(ForecastSeries[] models, ForecastCell[] cells)
    {
        bool AreSame(ForecastSeries one, ForecastSeries other) =>
            !Array.Exists(cells, cell => Math.Abs(_compared.Error(one, cell) - _compared.Error(other, cell)) > ComparedCells.Rounding);
        return Array.ConvertAll(models, model => _compared.Losses(models.First(twin => AreSame(twin, model)), cells));
    }

    private TestCell Cell(AccuracyTest test, string model, int? maturity, ForecastCell[] cells, Func<Sample, TestOutcome> outcome)
    {
        var sample = Sample.Of(ComparedCells.OriginsOf(cells), benchmark.Horizon);
        var needed = settings.ForecastsNeeded(test, sample.Steps);
        var months = maturity is { } i ? actual.Maturities[i] : (double?)null;
        var result = sample.Count < needed ? TestOutcome.TooFew(needed) : outcome(sample);
        return new(test, model, benchmark.Horizon, months, sample.Count, result);
    }

    private MeanTest MeanTestOf(AccuracyTest test, Sample sample)
    {
        if (!_meanTests.TryGetValue((sample, test), out var meanTest))
        {
            var lags = settings.LagsFor(test, sample.Count, sample.Steps);
            meanTest = _meanTests[(sample, test)] = new(sample.Count, sample.Steps, settings.Kernel, lags, settings.SmallSample);
        }

        return meanTest;
    }

    private StationaryBootstrap Bootstrap(AccuracyTest test, Sample sample)
    {
        var block = settings.BlockFor(test, sample.Count, sample.Steps);
        if (!_bootstraps.TryGetValue((sample, block), out var bootstrap))
        {
            var random = Draws.Stream(seed, (int)DrawPurpose.Test, sample.Count);
            bootstrap = _bootstraps[(sample, block)] = settings.SmallSample
                ? StationaryBootstrap.ForSmallSample(sample.Count, block, settings.Draws, random, sample.Steps)
                : new(sample.Count, block, settings.Draws, random);
        }

        return bootstrap;
    }

    /// <param name="Steps">The horizon in steps from one forecast to the next. Errors that many apart do not overlap.</param>
    private sealed record Sample(int Count, int Steps)
    {
        public static Sample Of(Month[] origins, int horizon)
        {
            var spacing = origins.Zip(origins.Skip(1), (earlier, later) => later - earlier).DefaultIfEmpty(1).Min();
            return new(origins.Length, (horizon + spacing - 1) / spacing);
        }
    }
}
