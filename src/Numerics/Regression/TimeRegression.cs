using Grid.Numerics.Algebra;

namespace Grid.Numerics.Regression;

/// <summary>A series as seen from some months later: its value in month t is that of month t − lag.</summary>
internal readonly record struct Lagged(double[] Series, int Lag)
{
    public double this[int month] => month >= Lag ? Series[month - Lag] : double.NaN;
}

/// <summary>A series regressed on a constant and lagged series, over the months that have them all.</summary>
/// <param name="Residuals">By month, NaN where there is none, and scaled so that their mean square is the unbiased variance.</param>
internal sealed record TimeRegression(double Intercept, double[] Slopes, double[] Residuals, Func<double[]> StandardErrors)
{
    /// <summary>How many more months than coefficients a regression needs.</summary>
    public const int SpareMonths = 10;

    /// <summary>Null with too few months.</summary>
    public static TimeRegression? Fit(double[] target, IReadOnlyList<Lagged> regressors, bool intercept = true)
    {
        var months = new List<int>(target.Length);
        for (var t = 0; t < target.Length; t++)
        {
            var sum = target[t];
            for (var j = 0; j < regressors.Count; j++)
            {
                sum += regressors[j][t];
            }

            if (!double.IsNaN(sum))
            {
                months.Add(t);
            }
        }

        if (months.Count < regressors.Count + SpareMonths)
        {
            return null;
        }

        double[] Gather(Lagged series)
        {
            var values = new double[months.Count];
            for (var k = 0; k < values.Length; k++)
            {
                values[k] = series[months[k]];
            }

            return values;
        }

        var constant = new double[months.Count];
        Array.Fill(constant, intercept ? 1 : 0);
        var design = new LeastSquares([constant, .. regressors.Select(Gather)]);
        var (coefficients, residuals) = design.Solve(Gather(new(target, 0)));
        var (byMonth, scale) = (new double[target.Length], Math.Sqrt((double)months.Count / (months.Count - design.Rank)));
        Array.Fill(byMonth, double.NaN);
        for (var k = 0; k < residuals.Length; k++)
        {
            byMonth[months[k]] = scale * residuals[k];
        }

        return new(coefficients[0], coefficients[1..], byMonth, () => design.StandardErrors(residuals));
    }

    /// <summary>The mean product over the months that have both; NaN if none has.</summary>
    public static double MeanProduct(double[] first, double[] second)
    {
        var (sum, count) = (0.0, 0);
        for (var t = 0; t < first.Length; t++)
        {
            var product = first[t] * second[t];
            (sum, count) = double.IsNaN(product) ? (sum, count) : (sum + product, count + 1);
        }

        return sum / count;
    }

    public static SmallMatrix CovarianceOf(IReadOnlyList<TimeRegression> equations) =>
        SmallMatrix.Build(equations.Count, equations.Count, (i, j) => MeanProduct(equations[i].Residuals, equations[j].Residuals));
}
