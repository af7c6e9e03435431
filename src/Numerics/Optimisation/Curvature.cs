using Grid.Numerics.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Optimisation;

/// <summary>Second derivatives from differences of exact gradients, which fill the filter's lanes.</summary>
internal static class Curvature
{
    private const double Step = 1e-6;

    /// <summary>The least curvature believed: along a flatter direction, a move of 1 changes the value by under half of this.</summary>
    private const double Flat = 1e-2;

    /// <summary>Minus the Hessian.</summary>
    public static async Task<Matrix<double>> InformationAsync(IObjective objective, Evaluated centre)
    {
        var size = centre.Point.Length;
        var moved = await Task.WhenAll(
            Enumerable
                .Range(0, size)
                .Select(i =>
                {
                    var point = (double[])centre.Point.Clone();
                    point[i] += Step;
                    return objective.EvaluateAsync(point);
                })
        );
        double Slope(int i, int j) => double.IsFinite(moved[i].Value) ? (centre.Gradient[j] - moved[i].Gradient[j]) / Step : 0;
        return Matrix<double>.Build.Dense(size, size, (i, j) => (Slope(i, j) + Slope(j, i)) / 2);
    }

    /// <summary>
    /// A positive definite inverse, row-major. Negative eigenvalues change sign, so that a Newton step climbs away from a saddle,
    /// and those near zero are raised, so that it does not race along flat ground.
    /// </summary>
    public static double[] Invert(Matrix<double> information)
    {
        var size = information.RowCount;
        var eigen = information.Evd(Symmetricity.Symmetric);
        var vectors = eigen.EigenVectors.ToColumnMajorArray();
        var inverse = new double[size * size];
        for (var k = 0; k < size; k++)
        {
            var vector = vectors.AsSpan(k * size, size);
            var weight = 1 / Math.Max(Math.Abs(eigen.EigenValues[k].Real), Flat);
            for (var i = 0; i < size; i++)
            {
                Dense.AddScaled(inverse.AsSpan(i * size, size), weight * vector[i], vector);
            }
        }

        return inverse;
    }
}
