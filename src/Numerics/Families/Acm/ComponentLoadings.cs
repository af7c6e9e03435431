using Grid.Numerics.Algebra;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Acm;

/// <summary>A sample's mean curve and loadings, y = ȳ + LX, which give the components of any other curve: X = (L′L)⁻¹L′(y − ȳ).</summary>
internal sealed class ComponentLoadings
{
    private const int Skipped = AcmRegressions.ShortestInComponents - 1;

    private readonly double[] _means;
    private readonly LeastSquares _loadings;

    /// <param name="yields">At 1, 2, 3, … months.</param>
    /// <param name="states">By month, their components; null in a month without a curve.</param>
    public ComponentLoadings(YieldPanel yields, double[]?[] states)
    {
        var whole = Enumerable.Range(0, yields.Months).Where(t => states[t] is not null).ToArray();
        var columns = Enumerable.Range(Skipped, yields.Maturities.Length - Skipped).ToArray();
        _means = Array.ConvertAll(columns, i => whole.Average(t => yields[t, i]));

        // The components are uncorrelated with a variance of one, so a loading is a covariance.
        double Loading(int i, int k) => whole.Sum(t => (yields[t, i] - _means[i - Skipped]) * states[t]![k]) / (whole.Length - 1);
        _loadings = new([.. states[whole[0]]!.Select((_, k) => Array.ConvertAll(columns, i => Loading(i, k)))]);
    }

    /// <summary>Null unless the curve is whole.</summary>
    public double[]? ComponentsOf(ReadOnlySpan<double> curve) =>
        curve.Contains(double.NaN) ? null : _loadings.Solve(Dense.Along(curve[Skipped..].ToArray(), -1, _means)).Coefficients;
}
