using Grid.Numerics.Algebra;

namespace Grid.Numerics.Families.Shared;

/// <summary>A symmetric matrix as parameters: its lower triangle, row after row, as <see cref="CovarianceMatrix"/> takes it.</summary>
internal static class SymmetricMatrix
{
    public static SmallMatrix Unpack(double[] triangle, int size) =>
        SmallMatrix.Build(size, size, (i, j) => triangle[Math.Max(i, j) * (Math.Max(i, j) + 1) / 2 + Math.Min(i, j)]);

    public static double[] Pack(SmallMatrix matrix) => [.. Triangle(matrix.Rows).Select(cell => matrix[cell.Row, cell.Column])];

    /// <summary>A parameter below the diagonal stands for two elements.</summary>
    public static double[] PackGradient(SmallMatrix gradient)
    {
        var triangle = new double[gradient.Rows * (gradient.Rows + 1) / 2];
        for (int i = 0, next = 0; i < gradient.Rows; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                triangle[next++] = i == j ? gradient[i, i] : gradient[i, j] + gradient[j, i];
            }
        }

        return triangle;
    }

    public static IEnumerable<string> Names(string[] states) =>
        Triangle(states.Length)
            .Select(cell =>
                cell.Row == cell.Column ? $"{states[cell.Row]}.variance" : $"{states[cell.Row]}.covariance.{states[cell.Column]}"
            );

    private static IEnumerable<(int Row, int Column)> Triangle(int size) =>
        from row in Enumerable.Range(0, size)
        from column in Enumerable.Range(0, row + 1)
        select (row, column);
}
