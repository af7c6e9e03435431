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

    private readonly int _horizon = benchmark.Horizon;
    private readonly Month[] _origins = Accuracy.CommonOrigins(series, benchmark.Horizon, targets).Origins;
    private readonly Dictionary<(int, double), StationaryBootstrap> _bootstraps = [];
    private readonly Dictionary<(int, AccuracyTest), MeanTest> _meanTests = [];

    private IEnumerable<ForecastSeries> Rivals => series.Where(model => model.Model != benchmark.Model);

    /// <summary>For each maturity and then the trace. The bootstrap needs replications, and has no cells here.</summary>
    public TestCell[] Run(AccuracyTest test) =>
        [
            .. Enumerable
                .Range(0, actual.Maturities.Length)
                .Cast<int?>()
                .Append(null)
                .SelectMany(maturity => Column(test, maturity))
                .OrderBy(cell => Position(cell.Model)),
        ];

    /// <summary>For the trace alone.</summary>
    internal IEnumerable<TestCell> OnTrace(AccuracyTest test) => Column(test, null);

    /// <summary>Only the origins at which no series is NaN.</summary>
    private static double[][] Complete(double[][] losses)
    {
        var kept = Enumerable.Range(0, losses[0].Length).Where(o => !Array.Exists(losses, model => double.IsNaN(model[o]))).ToArray();
        return Array.ConvertAll(losses, model => Array.ConvertAll(kept, o => model[o]));
    }

    private static bool HasAny(double[] losses) => !losses.All(double.IsNaN);

    private int Position(string model) => series.TakeWhile(other => other.Model != model).Count();

    private IEnumerable<TestCell> Column(AccuracyTest test, int? maturity) =>
        test switch
        {
            AccuracyTest.DieboldMariano => DieboldMarianoColumn(maturity),
            AccuracyTest.ClarkWest => Rivals.Select(rival => ClarkWestCell(rival, maturity)),
            AccuracyTest.RealityCheck => RealityColumn(maturity),
            AccuracyTest.ModelConfidenceSet => ConfidenceSetColumn(maturity),
            _ => [],
        };

    private IEnumerable<TestCell> DieboldMarianoColumn(int? maturity)
    {
        const AccuracyTest Test = AccuracyTest.DieboldMariano;
        var reference = Losses(benchmark, maturity);
        foreach (var rival in Rivals)
        {
            var sample = Complete([Losses(rival, maturity), reference]);
            var differences = Dense.Along(sample[0], -1, sample[1]);
            yield return Cell(Test, rival.Model, maturity, differences.Length, count => MeanTestOf(Test, count).TwoSided(differences));
        }
    }

    private TestCell ClarkWestCell(ForecastSeries rival, int? maturity)
    {
        const AccuracyTest Test = AccuracyTest.ClarkWest;
        var gains = Complete([Array.ConvertAll(_origins, origin => AdjustedGain(rival, origin, maturity))])[0];
        return Cell(Test, rival.Model, maturity, gains.Length, count => MeanTestOf(Test, count).OneSided(gains));
    }

    /// <summary>
    /// Clark and West (2007): e₀² − e² + (ŷ₀ − ŷ)² = 2e₀(e₀ − e), with e₀ the benchmark's error. The last term gives back what a larger
    /// model loses by estimating parameters that are zero. Like the loss, it is summed over maturities for the trace.
    /// </summary>
    private double AdjustedGain(ForecastSeries rival, Month origin, int? maturity)
    {
        double? total = null;
        for (var i = maturity ?? 0; i < (maturity + 1 ?? actual.Maturities.Length); i++)
        {
            var error = benchmark.Error(origin, i, actual);
            if (!double.IsNaN(error))
            {
                total = (total ?? 0) + 2 * error * (error - rival.Error(origin, i, actual));
            }
        }

        return total ?? double.NaN;
    }

    private IEnumerable<TestCell> RealityColumn(int? maturity)
    {
        const AccuracyTest Test = AccuracyTest.RealityCheck;
        var reference = Losses(benchmark, maturity);
        var rivals = Rivals.Select(rival => (rival.Model, Losses: Losses(rival, maturity))).ToArray();
        TestCell Check(string name, IEnumerable<double[]> losses)
        {
            var sample = Complete([reference, .. losses]);
            return Cell(Test, name, maturity, sample[0].Length, count => RealityCheck.Test(sample[1..], sample[0], Bootstrap(Test, count)));
        }

        var each = rivals.Select(rival => Check(rival.Model, [rival.Losses]));
        return rivals.Length < 2 ? each : each.Append(Check(BestOfAll, rivals.Select(rival => rival.Losses).Where(HasAny)));
    }

    private IEnumerable<TestCell> ConfidenceSetColumn(int? maturity)
    {
        const AccuracyTest Test = AccuracyTest.ModelConfidenceSet;
        var present = series.Select(model => (model.Model, Losses: Losses(model, maturity))).Where(model => HasAny(model.Losses)).ToArray();
        if (present.Length == 0)
        {
            return [];
        }

        var common = Complete([.. present.Select(model => model.Losses)]);
        var set = new Lazy<TestOutcome[]>(() => ModelConfidenceSet.Test(common, Bootstrap(Test, common[0].Length), settings.SetStatistic));
        return present.Select((model, index) => Cell(Test, model.Model, maturity, common[0].Length, _ => set.Value[index]));
    }

    private TestCell Cell(AccuracyTest test, string model, int? maturity, int count, Func<int, TestOutcome> outcome)
    {
        var needed = settings.ForecastsNeeded(test, _horizon);
        var months = maturity is { } i ? actual.Maturities[i] : (double?)null;
        return new(test, model, _horizon, months, count, count < needed ? TestOutcome.TooFew(needed) : outcome(count));
    }

    private double[] Losses(ForecastSeries model, int? maturity) =>
        Array.ConvertAll(_origins, origin => Accuracy.Loss(model, benchmark, actual, origin, maturity));

    private MeanTest MeanTestOf(AccuracyTest test, int count)
    {
        if (!_meanTests.TryGetValue((count, test), out var meanTest))
        {
            meanTest = new(count, _horizon, settings.Kernel, settings.LagsFor(test, count, _horizon), settings.SmallSample);
            _meanTests[(count, test)] = meanTest;
        }

        return meanTest;
    }

    private StationaryBootstrap Bootstrap(AccuracyTest test, int count)
    {
        var block = settings.BlockFor(test, count, _horizon);
        if (!_bootstraps.TryGetValue((count, block), out var bootstrap))
        {
            var random = Draws.Stream(seed, (int)DrawPurpose.Test, count);
            bootstrap = settings.SmallSample
                ? StationaryBootstrap.ForSmallSample(count, block, settings.Draws, random, _horizon)
                : new(count, block, settings.Draws, random);
            _bootstraps[(count, block)] = bootstrap;
        }

        return bootstrap;
    }
}
