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

    private const int FewestForecasts = 8;

    private readonly Month[] _origins = Accuracy.CommonOrigins(series, benchmark.Horizon, targets).Origins;
    private readonly Dictionary<(int, double), StationaryBootstrap> _bootstraps = [];

    /// <summary>For each maturity and then the trace. The bootstrap needs replications, and has no cells here.</summary>
    public TestCell[] Run(AccuracyTest test) =>
        test == AccuracyTest.Bootstrap
            ? []
            :
            [
                .. Enumerable
                    .Range(0, actual.Maturities.Length)
                    .Cast<int?>()
                    .Append(null)
                    .SelectMany(maturity => Column(test, maturity))
                    .OrderBy(cell => Position(cell.Model)),
            ];

    private int Position(string model) => series.TakeWhile(other => other.Model != model).Count();

    private IEnumerable<TestCell> Column(AccuracyTest test, int? maturity)
    {
        var losses = series.ToDictionary(model => model.Model, model => Losses(model, maturity));
        var (reference, rivals) = (losses[benchmark.Model], losses.Where(model => model.Key != benchmark.Model).ToArray());
        var present = losses.Where(model => model.Value.Any(loss => !double.IsNaN(loss))).ToArray();
        TestCell Cell(string model, double[][] sample, Func<TestOutcome> outcome) =>
            new(
                test,
                model,
                benchmark.Horizon,
                maturity is { } i ? actual.Maturities[i] : null,
                sample[0].Length,
                sample[0].Length < FewestForecasts ? TestOutcome.None("too few forecasts") : outcome()
            );
        TestCell Reality(string model, double[][] sample) =>
            Cell(model, sample, () => RealityCheck.Test(sample[1..], sample[0], Bootstrap(sample[0].Length, settings.RealityBlock)));

        switch (test)
        {
            case AccuracyTest.DieboldMariano:
                return rivals.Select(rival =>
                {
                    var sample = Complete([rival.Value, reference]);
                    return Cell(rival.Key, sample, () => DieboldMariano.Test(sample[0], sample[1], benchmark.Horizon));
                });
            case AccuracyTest.RealityCheck:
                var each = rivals.Select(rival => Reality(rival.Key, Complete([reference, rival.Value])));
                return rivals.Length < 2
                    ? each
                    : each.Append(Reality(BestOfAll, Complete([reference, .. rivals.Intersect(present).Select(rival => rival.Value)])));
            case AccuracyTest.ModelConfidenceSet when present.Length > 0:
                var common = Complete([.. present.Select(model => model.Value)]);
                var set = new Lazy<TestOutcome[]>(() =>
                    ModelConfidenceSet.Test(common, Bootstrap(common[0].Length, settings.SetBlock), settings.SetStatistic)
                );
                return present.Select((model, index) => Cell(model.Key, common, () => set.Value[index]));
            default:
                return [];
        }
    }

    /// <summary>Only the origins at which no series is NaN.</summary>
    private static double[][] Complete(double[][] losses)
    {
        var kept = Enumerable.Range(0, losses[0].Length).Where(o => !Array.Exists(losses, model => double.IsNaN(model[o]))).ToArray();
        return Array.ConvertAll(losses, model => Array.ConvertAll(kept, o => model[o]));
    }

    private double[] Losses(ForecastSeries model, int? maturity) =>
        Array.ConvertAll(_origins, origin => Accuracy.Loss(model, benchmark, actual, origin, maturity));

    private StationaryBootstrap Bootstrap(int length, double block) =>
        _bootstraps.GetValueOrDefault((length, block))
        ?? (_bootstraps[(length, block)] = new(length, block, settings.Draws, Draws.Stream(seed, (int)DrawPurpose.Test, length)));
}
