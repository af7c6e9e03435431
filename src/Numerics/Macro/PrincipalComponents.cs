using Grid.Numerics.Algebra;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Macro;

/// <summary>The leading principal components of standardised series (Stock and Watson 2002).</summary>
/// <param name="Factors">
/// Each with mean zero and variance one. Its sign makes the sum of its cubed loadings positive,
/// so the series that load most rise with it.
/// </param>
/// <param name="Shares">Each factor's share of the panel's variance.</param>
/// <param name="SeriesUsed">How many series were left after dropping those that have gaps or never change.</param>
public sealed record PrincipalComponents(double[][] Factors, double[] Shares, int SeriesUsed)
{
    /// <summary>How many components are extracted, and so the most that a model can use.</summary>
    public const int Most = Models.ModelSettings.MostMacroFactors;

    /// <summary>Gives fewer than <see cref="Most"/> factors when the series span fewer.</summary>
    /// <param name="standardise">False for series in one unit, whose variances should count.</param>
    public static PrincipalComponents Of(IEnumerable<double[]> series, bool standardise = true)
    {
        var standardised = series.Select(values => Centre(values, standardise)).OfType<double[]>().ToArray();
        var count = standardised.Length;
        if (count == 0)
        {
            return new([], [], 0);
        }

        var months = standardised[0].Length;
        var correlation = Matrix<double>.Build.Dense(count, count);
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                correlation[i, j] = correlation[j, i] = Dense.Dot(standardised[i], standardised[j]) / (months - 1);
            }
        }

        var eigen = correlation.Evd(Symmetricity.Symmetric);
        var leading = Enumerable.Range(0, count).Reverse().Take(Most).Where(k => eigen.EigenValues[k].Real > 1e-9).ToArray();
        return new([.. leading.Select(Factor)], [.. leading.Select(k => eigen.EigenValues[k].Real / correlation.Trace())], count);

        double[] Factor(int k)
        {
            var loadings = eigen.EigenVectors.Column(k);
            var scale = Math.CopySign(1 / Math.Sqrt(eigen.EigenValues[k].Real), loadings.Sum(loading => loading * loading * loading));
            var factor = new double[months];
            for (var i = 0; i < count; i++)
            {
                Dense.AddScaled(factor, scale * loadings[i], standardised[i]);
            }

            return factor;
        }
    }

    private static double[]? Centre(double[] series, bool standardise)
    {
        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(series);
        return deviation > 1e-12 * Math.Abs(mean) && double.IsFinite(deviation)
            ? Array.ConvertAll(series, value => (value - mean) / (standardise ? deviation : 1))
            : null;
    }
}
