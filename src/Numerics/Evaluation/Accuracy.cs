using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

/// <summary>One cell of an RMSPE table.</summary>
/// <param name="Maturity">Null for the trace: the root of the sum of the maturities' mean squared errors.</param>
/// <param name="Targets">The first and last month forecast; null when <paramref name="Count"/> is zero.</param>
/// <param name="Ratio">To the benchmark's RMSPE over the same forecasts.</param>
public sealed record AccuracyCell(string Model, int Horizon, double? Maturity, Period? Targets, int Count, double Rmspe, double Ratio);

/// <summary>The RMSPEs of one horizon.</summary>
/// <param name="LeftOut">How many origins no row counts, because some model's fit failed there.</param>
public sealed record AccuracyTable(AccuracyCell[] Cells, int LeftOut);

/// <summary>Root mean squared prediction errors (Djodikromo 2016, equation 50) on a common sample.</summary>
public static class Accuracy
{
    /// <param name="series">All at one horizon.</param>
    /// <param name="targets">The months forecast; null for all of them.</param>
    public static AccuracyTable Tabulate(IReadOnlyList<ForecastSeries> series, ForecastSeries benchmark, YieldPanel actual, Period? targets = null)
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
        var origins = series.SelectMany(model => model.Origins.Months()).Distinct().Order()
            .Where(origin => targets?.Contains(origin + horizon) ?? true)
            .ToLookup(origin => working.All(model => !model.Origins.Contains(origin) || model.At(origin) is not null));
        return ([.. origins[true]], origins[false].Count());
    }

    private static IEnumerable<AccuracyCell> Row(ForecastSeries model, ForecastSeries benchmark, YieldPanel actual, Month[] origins)
    {
        double trace = 0, benchmarkTrace = 0;
        var counted = new bool[origins.Length];
        var benchmarkWorks = benchmark.Curves.Any(curve => curve is not null);
        for (var i = 0; i < actual.Maturities.Length; i++)
        {
            double squares = 0, benchmarkSquares = 0;
            var used = new List<Month>(origins.Length);
            for (var o = 0; o < origins.Length; o++)
            {
                var (error, benchmarkError) = (model.Error(origins[o], i, actual), benchmark.Error(origins[o], i, actual));
                if (!double.IsNaN(error) && !(benchmarkWorks && double.IsNaN(benchmarkError)))
                {
                    squares += error * error;
                    benchmarkSquares += benchmarkError * benchmarkError;
                    used.Add(origins[o]);
                    counted[o] = true;
                }
            }

            trace += used.Count > 0 ? squares / used.Count : 0;
            benchmarkTrace += used.Count > 0 ? benchmarkSquares / used.Count : 0;
            yield return Cell(model, actual.Maturities[i], used, squares / used.Count, benchmarkSquares / used.Count);
        }

        yield return Cell(model, null, [.. origins.Where((_, o) => counted[o])], trace, benchmarkTrace);
    }

    private static AccuracyCell Cell(ForecastSeries model, double? maturity, List<Month> origins, double meanSquare, double benchmarkMeanSquare) =>
        origins.Count == 0
            ? new(model.Model, model.Horizon, maturity, null, 0, double.NaN, double.NaN)
            : new(model.Model, model.Horizon, maturity, new(origins[0] + model.Horizon, origins[^1] + model.Horizon), origins.Count,
                Math.Sqrt(meanSquare), Math.Sqrt(meanSquare / benchmarkMeanSquare));
}
