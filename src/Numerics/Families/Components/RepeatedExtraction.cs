using Grid.Numerics.Families.Shared;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Families.Components;

/// <summary>
/// Y(t) = μ + Φ·F(t−1), where F holds the first components of the standardised yields (de Pooter 2007, equation 25). μ and Φ are
/// estimated once. Each forecast then joins the panel, and the next F is extracted from that longer panel.
/// </summary>
internal static class RepeatedExtraction
{
    /// <summary>What a fit stores: the lagged panel's moments and loadings, the last month, and each maturity's μ and Φ.</summary>
    public static Dictionary<string, double[]> Fit(YieldPanel yields, YieldComponents block)
    {
        var rows = Array.ConvertAll(block.Months, t => Vector<double>.Build.Dense(Array.ConvertAll(block.Complete, i => yields[t, i])));
        var moments = Moments.Of(rows[..^1]);
        var loadings = moments.Loadings();
        var scores = Array.ConvertAll(rows[..^1], row => moments.Standardise(row) * loadings);
        Lagged[] regressors =
        [
            .. Enumerable
                .Range(0, YieldComponents.Count)
                .Select(j => new Lagged(YieldComponents.Spread(scores.Select(score => score[j]), block.Months, yields.Months), 1)),
        ];
        double[] Coefficients(int maturity) =>
            TimeRegression.Fit(yields.Column(maturity), regressors) is { } equation
                ? [equation.Intercept, .. equation.Slopes]
                : [double.NaN, .. new double[YieldComponents.Count]];
        return new()
        {
            ["months"] = [moments.Months],
            ["mean"] = moments.Mean.ToArray(),
            ["scatter"] = moments.Scatter.ToColumnMajorArray(),
            ["loadings"] = loadings.ToColumnMajorArray(),
            ["last"] = rows[^1].ToArray(),
            ["columns"] = Array.ConvertAll(block.Complete, i => (double)i),
            ["coefficients"] = [.. Enumerable.Range(0, yields.Maturities.Length).SelectMany(Coefficients)],
        };
    }

    /// <summary>By fitted maturity.</summary>
    public static double[] Forecast(Dictionary<string, double[]> stored, int steps)
    {
        var (columns, matrices, vectors) = (stored["columns"], Matrix<double>.Build, Vector<double>.Build);
        var moments = new Moments(
            stored["months"][0],
            vectors.Dense(stored["mean"]),
            matrices.Dense(columns.Length, columns.Length, stored["scatter"])
        );
        var estimated = matrices.Dense(columns.Length, YieldComponents.Count, stored["loadings"]);
        var coefficients = matrices.DenseOfRowArrays(stored["coefficients"].Chunk(1 + YieldComponents.Count));
        var (latest, curve) = (vectors.Dense(stored["last"]), Array.Empty<double>());
        for (var step = 0; step < steps; step++)
        {
            moments = moments.With(latest);
            var loadings = moments.Loadings();

            // An eigenvector's sign is arbitrary, and Φ belongs to those of the estimation.
            var signs = estimated.TransposeThisAndMultiply(loadings).Diagonal().Map(agreement => agreement < 0 ? -1.0 : 1, Zeros.Include);
            var components = (moments.Standardise(latest) * loadings).PointwiseMultiply(signs);
            curve = (coefficients * vectors.Dense([1, .. components])).ToArray();
            latest = vectors.Dense(Array.ConvertAll(columns, i => curve[(int)i]));
        }

        return curve;
    }

    /// <param name="Scatter">The sum of (y − mean)(y − mean)′.</param>
    private sealed record Moments(double Months, Vector<double> Mean, Matrix<double> Scatter)
    {
        public static Moments Of(Vector<double>[] rows)
        {
            var mean = Matrix<double>.Build.DenseOfRowVectors(rows).ColumnSums() / rows.Length;
            var centred = Matrix<double>.Build.DenseOfRowVectors(rows.Select(row => row - mean));
            return new(rows.Length, mean, centred.TransposeThisAndMultiply(centred));
        }

        /// <summary>Welford's update.</summary>
        public Moments With(Vector<double> row)
        {
            var distance = row - Mean;
            return new(Months + 1, Mean + distance / (Months + 1), Scatter + distance.OuterProduct(distance) * (Months / (Months + 1)));
        }

        public Vector<double> Standardise(Vector<double> row) => (row - Mean).PointwiseMultiply(Scales());

        /// <summary>The leading eigenvectors of the correlation matrix, as columns.</summary>
        public Matrix<double> Loadings()
        {
            var scales = Scales();
            var eigen = (Scatter.PointwiseMultiply(scales.OuterProduct(scales)) / Months).Evd(Symmetricity.Symmetric).EigenVectors;
            return Matrix<double>.Build.Dense(Mean.Count, YieldComponents.Count, (i, j) => eigen[i, Mean.Count - 1 - j]);
        }

        /// <summary>One over each standard deviation. A yield that never changes plays no part.</summary>
        private Vector<double> Scales() =>
            Vector<double>.Build.Dense(Mean.Count, i =>
                Math.Sqrt(Scatter[i, i] / Months) is var deviation && deviation > 1e-12 * Math.Abs(Mean[i]) ? 1 / deviation : 0
            );
    }
}
