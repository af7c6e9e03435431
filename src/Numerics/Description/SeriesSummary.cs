using Grid.Numerics.Algebra;
using Grid.Numerics.Significance;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Description;

/// <summary>The descriptive statistics that the papers print for yields, factors and fit errors. Missing months are skipped.</summary>
/// <param name="Kurtosis">3 for a normal law.</param>
/// <param name="Autocorrelations">At <see cref="Lags"/>.</param>
public sealed record SeriesSummary(
    int Count,
    double Mean,
    double StandardDeviation,
    double RootMeanSquare,
    double MeanAbsolute,
    double Minimum,
    double Maximum,
    double Skewness,
    double Kurtosis,
    double[] Autocorrelations,
    TestOutcome JarqueBera,
    TestOutcome DickeyFuller
)
{
    public static IReadOnlyList<int> Lags { get; } = [1, 12, 30];

    public static SeriesSummary Of(double[] series)
    {
        var values = Array.FindAll(series, double.IsFinite);
        var mean = values.Mean();
        double Moment(int power) => values.Select(value => Math.Pow(value - mean, power)).Mean();
        var (skewness, kurtosis) = (Moment(3) / Math.Pow(Moment(2), 1.5), Moment(4) / Math.Pow(Moment(2), 2));
        var centred = Array.ConvertAll(series, value => double.IsFinite(value) ? value - mean : 0);
        double Autocorrelation(int lag) =>
            lag < series.Length
                ? Dense.Dot(centred.AsSpan(lag), centred.AsSpan(0, series.Length - lag)) / Dense.Dot(centred, centred)
                : double.NaN;

        // Jarque and Bera (1987); χ² with two degrees of freedom has the tail exp(−x/2).
        var normality = values.Length / 6.0 * (skewness * skewness + (kurtosis - 3) * (kurtosis - 3) / 4);
        return new(
            values.Length,
            mean,
            values.StandardDeviation(),
            values.RootMeanSquare(),
            values.Select(Math.Abs).Mean(),
            values.Minimum(),
            values.Maximum(),
            skewness,
            kurtosis,
            [.. Lags.Select(Autocorrelation)],
            new(normality, Math.Exp(-normality / 2)),
            UnitRoot.DickeyFuller(series)
        );
    }
}
