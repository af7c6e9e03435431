using Grid.Numerics.Curves;
using Grid.Numerics.Panels;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Models;

/// <summary>An AR(1) fitted to one factor.</summary>
internal readonly record struct FactorEstimate(double Mean, double Persistence, double Variance);

/// <summary>The starting values of Diebold and Li (2006): least squares on each month's curve, then an AR(1) on each factor.</summary>
internal sealed record TwoStepEstimates(FactorEstimate[] Factors, Matrix<double> ResidualCovariance)
{
    private const double MostPersistent = 0.995;

    /// <summary>One basis point, squared: no start is more certain than this.</summary>
    private const double LeastVariance = 1e-4;

    /// <summary>Null when too few months have enough yields to fit a curve.</summary>
    public static TwoStepEstimates? Of(YieldPanel yields, double decay)
    {
        var loadings = NelsonSiegel.Loadings(decay, yields.Maturities);
        var factors = Matrix<double>.Build.Dense(yields.Months, loadings.ColumnCount, double.NaN);
        var residuals = Matrix<double>.Build.Dense(yields.Months, yields.Maturities.Length);
        int[] seen = [];
        Matrix<double>? projection = null;
        for (var t = 0; t < yields.Months; t++)
        {
            var now = Enumerable.Range(0, yields.Maturities.Length).Where(i => !double.IsNaN(yields[t, i])).ToArray();
            if (now.Length < loadings.ColumnCount)
            {
                continue;
            }

            if (projection is null || !now.SequenceEqual(seen))
            {
                (seen, projection) = (now, Matrix<double>.Build.DenseOfRowVectors(now.Select(loadings.Row)).PseudoInverse());
            }

            factors.SetRow(t, projection * Vector<double>.Build.Dense(now.Length, i => yields[t, now[i]]));
            var fitted = loadings * factors.Row(t);
            Array.ForEach(now, i => residuals[t, i] = yields[t, i] - fitted[i]);
        }

        var estimates = factors.EnumerateColumns().Select(Autoregression).ToArray();
        var covariance = residuals.TransposeThisAndMultiply(residuals) / yields.Months;
        return estimates.All(estimate => double.IsFinite(estimate.Variance))
            ? new(estimates, covariance + LeastVariance * Matrix<double>.Build.DenseIdentity(covariance.RowCount))
            : null;
    }

    private static FactorEstimate Autoregression(Vector<double> factor)
    {
        var pairs = factor.Zip(factor.Skip(1)).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToArray();
        if (pairs.Length < 2)
        {
            return new(double.NaN, double.NaN, double.NaN);
        }

        var mean = factor.Where(value => !double.IsNaN(value)).Average();
        var slope = pairs.Sum(pair => (pair.First - mean) * (pair.Second - mean)) / (pairs.Sum(pair => Math.Pow(pair.First - mean, 2)) + 1e-12);
        var persistence = Math.Clamp(slope, -MostPersistent, MostPersistent);
        return new(mean, persistence, LeastVariance + pairs.Average(pair => Math.Pow(pair.Second - mean - persistence * (pair.First - mean), 2)));
    }
}
