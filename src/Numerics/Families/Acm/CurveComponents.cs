using Grid.Numerics.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Families.Acm;

/// <summary>
/// The principal components of a hundred yields that lie on smooth curves. Such a panel is Y = QR with only some twenty orthonormal
/// series in Q, which Gram-Schmidt finds by always taking the yield with the most left of it. The components are then Q times the
/// eigenvectors of the small RR′. The plain twin is <see cref="Macro.PrincipalComponents"/>.
/// </summary>
internal static class CurveComponents
{
    /// <summary>The share of the largest yield's variance below which a rest is dropped.</summary>
    private const double Negligible = 1e-14;

    /// <summary>In percent squared. A component with less is the rounding of the quotes.</summary>
    private const double LeastVariance = 1e-9;

    /// <summary>Each with mean zero and variance one. There are fewer if the yields move in fewer ways.</summary>
    public static double[][] Of(IEnumerable<double[]> yields, int most)
    {
        var (basis, coordinates) = Factorise([.. yields.Select(Centred)]);
        if (basis.Count == 0)
        {
            return [];
        }

        var (months, r) = (basis[0].Length, Matrix<double>.Build.DenseOfRowArrays(coordinates));
        var eigen = Matrix<double>
            .Build.Dense(r.RowCount, r.RowCount, (i, j) => Dense.Dot(coordinates[i], coordinates[j]) / (months - 1))
            .Evd(Symmetricity.Symmetric);
        var leading = Enumerable.Range(0, basis.Count).Reverse().Take(most).Where(k => eigen.EigenValues[k].Real > LeastVariance);
        return [.. leading.Select(k => Component(eigen.EigenVectors.Column(k)))];

        // The yields that load most on a component rise with it.
        double[] Component(Vector<double> weights)
        {
            var scale = Math.CopySign(Math.Sqrt(months - 1), (weights * r).Sum(loading => loading * loading * loading));
            var component = new double[months];
            foreach (var (j, series) in basis.Index())
            {
                Dense.AddScaled(component, scale * weights[j], series);
            }

            return component;
        }
    }

    private static double[] Centred(double[] series)
    {
        var mean = series.Average();
        return Array.ConvertAll(series, value => value - mean);
    }

    /// <summary>The columns of Q and the rows of R. The columns of Y are used up.</summary>
    private static (List<double[]> Basis, List<double[]> Coordinates) Factorise(double[][] rests)
    {
        var (basis, coordinates) = (new List<double[]>(), new List<double[]>());
        var squares = Array.ConvertAll(rests, rest => Dense.Dot(rest, rest));
        var least = Negligible * squares.Max();
        while (basis.Count < rests.Length && squares.Max() is var largest && largest > least)
        {
            var unit = (1 / Math.Sqrt(largest) * SmallMatrix.Column(rests[Array.IndexOf(squares, largest)])).Values;
            var along = Array.ConvertAll(rests, rest => Dense.Dot(unit, rest));
            for (var i = 0; i < rests.Length; i++)
            {
                Dense.AddScaled(rests[i], -along[i], unit);
                squares[i] = Dense.Dot(rests[i], rests[i]);
            }

            basis.Add(unit);
            coordinates.Add(along);
        }

        return (basis, coordinates);
    }
}
