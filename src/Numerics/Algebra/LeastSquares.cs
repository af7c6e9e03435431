using System.Runtime.CompilerServices;

namespace Grid.Numerics.Algebra;

/// <summary>
/// Regressions on one set of columns, X = QR, by modified Gram-Schmidt.
/// A column that the earlier ones already span gets a coefficient of zero.
/// </summary>
internal sealed class LeastSquares
{
    /// <summary>A column is spanned when less than this share of its length is left.</summary>
    private const double Spanned = 1e-10;

    private readonly double[][] _basis;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LeastSquares(IReadOnlyList<double[]> columns)
    {
        _basis = new double[columns.Count][];
        Triangle = new(columns.Count, columns.Count);
        for (var j = 0; j < columns.Count; j++)
        {
            var rest = (double[])columns[j].Clone();
            for (var k = 0; k < j; k++)
            {
                Dense.AddScaled(rest, -(Triangle[k, j] = Dense.Dot(_basis[k], rest)), _basis[k]);
            }

            var length = Math.Sqrt(Dense.Dot(rest, rest));
            _basis[j] = new double[rest.Length];
            if (length > Spanned * Math.Sqrt(Dense.Dot(columns[j], columns[j])))
            {
                Dense.AddScaled(_basis[j], 1 / (Triangle[j, j] = length), rest);
                Rank++;
            }
        }
    }

    public int Rank { get; }

    /// <summary>R.</summary>
    public SmallMatrix Triangle { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Coefficients, double[] Residuals) Solve(double[] target)
    {
        var (along, residuals) = (new double[_basis.Length], (double[])target.Clone());
        for (var j = 0; j < along.Length; j++)
        {
            Dense.AddScaled(residuals, -(along[j] = Dense.Dot(_basis[j], residuals)), _basis[j]);
        }

        return (BackSubstitute(along), residuals);
    }

    /// <summary>The estimate of the errors' variance; zero for an exact fit.</summary>
    public double Variance(double[] residuals) => residuals.Length > Rank ? Dense.Dot(residuals, residuals) / (residuals.Length - Rank) : 0;

    /// <summary>The roots of the diagonal of s²(X′X)⁻¹.</summary>
    public double[] StandardErrors(double[] residuals)
    {
        var (sums, variance) = (new double[_basis.Length], Variance(residuals));
        for (var k = 0; k < sums.Length; k++)
        {
            var unit = new double[sums.Length];
            unit[k] = 1;
            foreach (var (j, value) in BackSubstitute(unit).Index())
            {
                sums[j] += value * value;
            }
        }

        return Array.ConvertAll(sums, sum => Math.Sqrt(sum * variance));
    }

    private double[] BackSubstitute(double[] vector)
    {
        for (var j = vector.Length - 1; j >= 0; j--)
        {
            vector[j] =
                Triangle[j, j] == 0 ? 0 : (vector[j] - Dense.Dot(Triangle.Row(j)[(j + 1)..], vector.AsSpan(j + 1))) / Triangle[j, j];
        }

        return vector;
    }
}
