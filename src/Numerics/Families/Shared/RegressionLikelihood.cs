using Grid.Numerics.Algebra;

namespace Grid.Numerics.Families.Shared;

/// <summary>The Gaussian log likelihood of some regressions at their estimates, with the errors' variances at its maximum.</summary>
/// <param name="Months">How many count in it.</param>
internal sealed record RegressionLikelihood(double Value, int Months)
{
    /// <summary>For errors that may be correlated: −T/2·(k·ln 2πe + ln|S|), over the T months that have all k.</summary>
    public static RegressionLikelihood Of(params IReadOnlyList<double[]> errors)
    {
        int[] months = [.. Enumerable.Range(0, errors[0].Length).Where(t => errors.All(series => !double.IsNaN(series[t])))];
        var covariance = SmallMatrix.Build(
            errors.Count,
            errors.Count,
            (i, j) => months.Sum(t => errors[i][t] * errors[j][t]) / months.Length
        );
        covariance.Solve(SmallMatrix.Identity(errors.Count), out var logDeterminant);
        return new(-months.Length / 2.0 * (errors.Count * Math.Log(2 * Math.PI * Math.E) + logDeterminant), months.Length);
    }

    /// <summary>For parts whose errors are independent.</summary>
    public static RegressionLikelihood Sum(IEnumerable<RegressionLikelihood> parts) =>
        parts.Aggregate((sum, part) => new(sum.Value + part.Value, Math.Max(sum.Months, part.Months)));
}
