using Grid.Numerics.Simd;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Filters.Plain;

/// <summary>A normal law of the state.</summary>
public sealed record Gaussian(Vector<double> Mean, Matrix<double> Covariance)
{
    /// <summary>The law of the first elements.</summary>
    public Gaussian Head(int count) => new(Mean.SubVector(0, count), Covariance.SubMatrix(0, count, 0, count));

    /// <summary>The joint law with one more, independent element of mean zero.</summary>
    public Gaussian Append(double variance) =>
        new(Vector<double>.Build.DenseOfEnumerable(Mean.Append(0)), Covariance.DiagonalStack(Matrix<double>.Build.Dense(1, 1, variance)));

    /// <summary>The lower Cholesky factor of the covariance. Unlike MathNet's, it allows directions without variance.</summary>
    public Matrix<double> Root()
    {
        var rest = Covariance.Clone();
        var root = Matrix<double>.Build.Dense(Mean.Count, Mean.Count);
        for (var j = 0; j < Mean.Count; j++)
        {
            if (rest[j, j] > LaneCholesky.SingularPivot * Covariance[j, j])
            {
                var column = rest.Column(j) / Math.Sqrt(rest[j, j]);
                column.MapIndexedInplace((i, value) => i < j ? 0 : value);
                root.SetColumn(j, column);
                rest -= column.OuterProduct(column);
            }
        }

        return root;
    }
}
