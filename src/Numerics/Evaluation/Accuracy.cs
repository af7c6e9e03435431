using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Evaluation;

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
        var compared = new ComparedCells(series, benchmark, actual, targets);
        var rows = series.Select(new AccuracyRows(compared).Of).Select(row => row.ToArray()).ToArray();
        foreach (var (column, maturity) in compared.Columns.Index())
        {
            foreach (var (model, ratio) in compared.Standings(maturity))
            {
                var row = rows[series.Index().First(entry => ReferenceEquals(entry.Item, model)).Index];
                row[column] = row[column] with { RankedRatio = ratio };
            }
        }

        return new([.. rows.SelectMany(row => row)], compared.LeftOut);
    }

    /// <summary>
    /// The origins at which no series failed, and the number of the others. A series that starts late limits only its own row,
    /// and one that never has a forecast is empty by itself rather than emptying the table.
    /// </summary>
    public static (Month[] Origins, int LeftOut) CommonOrigins(IReadOnlyList<ForecastSeries> series, int horizon, Period? targets) =>
        ComparedCells.CommonOrigins(series, horizon, targets);

    /// <summary>
    /// A squared error, or for a null maturity their sum over the maturities that the benchmark is scored on. NaN if any is missing.
    /// </summary>
    public static double Loss(ForecastSeries model, ForecastSeries benchmark, YieldPanel actual, Month origin, int? maturity)
    {
        var compared = new ComparedCells([model], benchmark, actual, ([origin], 0));
        return compared.Losses(model, compared.Shared([benchmark], maturity)) is [var loss] ? loss : double.NaN;
    }

    /// <summary>
    /// By target month, the running sum of the benchmark's loss less the model's (Welch and Goyal 2008). It rises while the model wins.
    /// </summary>
    public static IEnumerable<(Month Target, double Sum)> CumulativeGain(
        ForecastSeries model,
        ForecastSeries benchmark,
        YieldPanel actual,
        Month[] origins,
        int? maturity
    )
    {
        var compared = new ComparedCells([model], benchmark, actual, (origins, 0));
        return CumulativeGain(compared, model, compared.Shared([model, benchmark], maturity));
    }

    internal static IEnumerable<(Month Target, double Sum)> CumulativeGain(
        ComparedCells compared,
        ForecastSeries model,
        ForecastCell[] cells
    )
    {
        var gains = Dense.Along(compared.Losses(compared.Benchmark, cells), -1, compared.Losses(model, cells));
        var sum = 0.0;

        // Two forecasts that have both exploded leave no difference.
        foreach (var (origin, gain) in ComparedCells.OriginsOf(cells).Zip(gains).Where(month => !double.IsNaN(month.Second)))
        {
            yield return (origin + model.Horizon, sum += gain);
        }
    }
}
