using System.Runtime.CompilerServices;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

/// <summary>One cell of an RMSPE table.</summary>
/// <param name="Maturity">Null for the trace: the root of the sum of the maturities' mean squared errors.</param>
/// <param name="Targets">The first and last month forecast; null when <paramref name="Count"/> is zero.</param>
/// <param name="Ratio">To the benchmark's RMSPE over the same forecasts.</param>
public sealed record AccuracyCell(string Model, int Horizon, double? Maturity, Period? Targets, int Count, double Rmspe, double Ratio)
{
    /// <summary>For the trace, over all maturities' forecasts together.</summary>
    public BandScore Bands { get; init; } = BandScore.Unknown;

    /// <summary>The mean of the forecast less the outcome. For the trace, over all maturities' forecasts together.</summary>
    public double MeanError { get; init; } = double.NaN;

    /// <summary>The mean absolute error, taken like <see cref="MeanError"/>.</summary>
    public double Mae { get; init; } = double.NaN;

    /// <summary>How many of the forecasts missed by more than <see cref="Accuracy.Explosion"/>. They count like any other.</summary>
    public int Exploded { get; init; }
}

/// <summary>The RMSPEs of one horizon.</summary>
/// <param name="LeftOut">How many origins no row counts, because some model's fit failed there.</param>
public sealed record AccuracyTable(AccuracyCell[] Cells, int LeftOut);

/// <summary>Root mean squared prediction errors (Djodikromo 2016, equation 50) on a common sample.</summary>
public static class Accuracy
{
    /// <summary>In percentage points.</summary>
    public const double Explosion = 100;

    /// <param name="series">All at one horizon.</param>
    /// <param name="targets">The months forecast; null for all of them.</param>
    public static AccuracyTable Tabulate(
        IReadOnlyList<ForecastSeries> series,
        ForecastSeries benchmark,
        YieldPanel actual,
        Period? targets = null
    )
    {
        var (origins, leftOut) = CommonOrigins(series, benchmark.Horizon, targets);
        return new([.. series.SelectMany(model => Row(model, benchmark, actual, origins))], leftOut);
    }

    /// <summary>
    /// The origins at which no series failed, and the number of the others. A series that starts late limits only its own row,
    /// and one that never has a forecast is empty by itself rather than emptying the table.
    /// </summary>
    public static (Month[] Origins, int LeftOut) CommonOrigins(IReadOnlyList<ForecastSeries> series, int horizon, Period? targets)
    {
        var working = series.Where(model => model.Curves.Any(curve => curve is not null)).ToArray();
        var origins = series
            .SelectMany(model => model.Origins().Months())
            .Distinct()
            .Order()
            .Where(origin => targets?.Contains(origin + horizon) ?? true)
            .ToLookup(origin => working.All(model => !model.Origins().Contains(origin) || model.At(origin) is not null));
        return ([.. origins[true]], origins[false].Count());
    }

    /// <summary>A squared error, or for a null maturity their sum over the maturities that the benchmark is scored on. NaN if any is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Loss(ForecastSeries model, ForecastSeries benchmark, YieldPanel actual, Month origin, int? maturity)
    {
        var total = double.NaN;
        for (var i = maturity ?? 0; i < (maturity + 1 ?? actual.Maturities.Length); i++)
        {
            if (!double.IsNaN(benchmark.Error(origin, i, actual)))
            {
                var error = model.Error(origin, i, actual);
                if (double.IsNaN(error))
                {
                    return double.NaN;
                }

                total = (double.IsNaN(total) ? 0 : total) + error * error;
            }
        }

        return total;
    }

    /// <summary>By target month, the running sum of the benchmark's loss less the model's (Welch and Goyal 2008). It rises while the model wins.</summary>
    public static IEnumerable<(Month Target, double Sum)> CumulativeGain(
        ForecastSeries model,
        ForecastSeries benchmark,
        YieldPanel actual,
        Month[] origins,
        int? maturity
    )
    {
        var sum = 0.0;
        foreach (var origin in origins)
        {
            if (
                Loss(benchmark, benchmark, actual, origin, maturity) - Loss(model, benchmark, actual, origin, maturity)
                is not double.NaN
                    and var gain
            )
            {
                yield return (origin + model.Horizon, sum += gain);
            }
        }
    }

    private static IEnumerable<AccuracyCell> Row(ForecastSeries model, ForecastSeries benchmark, YieldPanel actual, Month[] origins)
    {
        double trace = 0,
            benchmarkTrace = 0;
        var (counted, exploded, allBands) = (new bool[origins.Length], new HashSet<Month>(), new BandScore.Tally());
        var (allErrors, allSizes, allCount) = (0.0, 0.0, 0);
        var benchmarkWorks = benchmark.Curves.Any(curve => curve is not null);
        for (var i = 0; i < actual.Maturities.Length; i++)
        {
            double squares = 0,
                errors = 0,
                sizes = 0,
                benchmarkSquares = 0;
            var (used, bands, far) = (new List<Month>(origins.Length), new BandScore.Tally(), 0);
            for (var o = 0; o < origins.Length; o++)
            {
                var (error, benchmarkError) = (model.Error(origins[o], i, actual), benchmark.Error(origins[o], i, actual));
                if (double.IsNaN(error) || (benchmarkWorks && double.IsNaN(benchmarkError)))
                {
                    continue;
                }

                squares += error * error;
                benchmarkSquares += benchmarkError * benchmarkError;
                (errors, sizes) = (errors + error, sizes + Math.Abs(error));
                used.Add(origins[o]);
                counted[o] = true;
                bands.Add(new(model.At(origins[o])!, i), actual.At(origins[o] + model.Horizon, i));
                if (Math.Abs(error) > Explosion)
                {
                    far++;
                    exploded.Add(origins[o]);
                }
            }

            trace += used.Count > 0 ? squares / used.Count : 0;
            benchmarkTrace += used.Count > 0 ? benchmarkSquares / used.Count : 0;
            allBands.Add(bands);
            (allErrors, allSizes, allCount) = (allErrors + errors, allSizes + sizes, allCount + used.Count);
            yield return Cell(model, actual.Maturities[i], used, squares / used.Count, benchmarkSquares / used.Count) with
            {
                Bands = bands.Score,
                MeanError = errors / used.Count,
                Mae = sizes / used.Count,
                Exploded = far,
            };
        }

        yield return Cell(model, null, [.. origins.Where((_, o) => counted[o])], trace, benchmarkTrace) with
        {
            Bands = allBands.Score,
            MeanError = allErrors / allCount,
            Mae = allSizes / allCount,
            Exploded = exploded.Count,
        };
    }

    private static AccuracyCell Cell(
        ForecastSeries model,
        double? maturity,
        List<Month> origins,
        double meanSquare,
        double benchmarkMeanSquare
    ) =>
        origins.Count == 0
            ? new(model.Model, model.Horizon, maturity, null, 0, double.NaN, double.NaN)
            : new(
                model.Model,
                model.Horizon,
                maturity,
                new(origins[0] + model.Horizon, origins[^1] + model.Horizon),
                origins.Count,
                Math.Sqrt(meanSquare),
                Math.Sqrt(meanSquare / benchmarkMeanSquare)
            );
}
