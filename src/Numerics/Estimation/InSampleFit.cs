using Grid.Numerics.Algebra;
using Grid.Numerics.Families;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Estimation;

/// <param name="StandardError">NaN on a bound, and where the likelihood is too flat to give one.</param>
public sealed record ParameterEstimate(string Name, double Value, double StandardError, bool OnBound);

/// <summary>One state in every month of the window.</summary>
/// <param name="Smoothed">Given all months. A two-step model's are the filtered ones.</param>
public sealed record StatePath(string Name, double[] Filtered, double[] Smoothed);

/// <summary>What a paper reports of one fit.</summary>
/// <param name="Residuals">The yields less the curve at each month's filtered state; null for a model without a curve.</param>
public sealed record InSampleFit(ModelFit Fit, Period Window, ParameterEstimate[] Parameters, StatePath[] Paths, YieldPanel? Residuals)
{
    /// <summary>For a fit by least squares, the Gaussian ℓ of its regressions, which takes its factors as data. Otherwise NaN.</summary>
    public double RegressionLogLikelihood { get; init; } = double.NaN;

    /// <summary>2k − 2ℓ for k parameters; NaN without a likelihood.</summary>
    public double Aic { get; init; } = double.NaN;

    /// <summary>k·ln T − 2ℓ for the T months that count in the likelihood.</summary>
    public double Bic { get; init; } = double.NaN;

    /// <summary>Against each model that this one nests.</summary>
    public LikelihoodRatio[] Ratios { get; init; } = [];

    /// <param name="fit">The problem's result.</param>
    public static Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler) =>
        fit.Status == FitStatus.Failed
            ? Task.FromResult(new InSampleFit(fit, problem.Window.Yields.Period, [], [], null))
            : ModelFamilies.Of(problem.Spec).DescribeAsync(problem, fit, scheduler);

    /// <summary>A panel of the same months and maturities, from its value by row and column.</summary>
    internal static YieldPanel PanelLike(YieldPanel yields, Func<int, int, double> value) =>
        yields with { Values = SmallMatrix.Build(yields.Months, yields.Maturities.Length, value).Values };
}

/// <summary>
/// 2(ℓ − ℓ₀), and its χ² p-value. GARCH, a moving decay and regimes have parameters that the nested model does not identify,
/// so for them that p-value is only a guide.
/// </summary>
public sealed record LikelihoodRatio(ModelSpec Nested, double Statistic, int Restrictions, double PValue)
{
    internal static LikelihoodRatio Of(ModelFit fit, NestedFit nested)
    {
        var (statistic, restrictions) = (
            Math.Max(0, 2 * (fit.LogLikelihood - nested.Fit.LogLikelihood)),
            fit.Parameters.Length - nested.Fit.Parameters.Length
        );
        return new(nested.Spec, statistic, restrictions, 1 - ChiSquared.CDF(restrictions, statistic));
    }
}
