using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Macro;

/// <summary>How macro factors enter a model, and how they move. They drive the curve, and the curve does not drive them.</summary>
/// <param name="Outlook">Of the factors of the last month, followed by those of each month before that is needed.</param>
internal sealed record MacroProcess(ModelSpec Spec, FactorOutlook Outlook)
{
    /// <summary>
    /// The regressors for a month's curve: that month's factors if the timing has them, and those of <paramref name="step"/> months
    /// before.
    /// </summary>
    public static Lagged[] Regressors(ModelSpec spec, IReadOnlyList<double[]> factors, int step = 1) =>
        [.. Lags(spec, step).SelectMany(_ => factors.Take(spec.MacroFactors), (lag, factor) => new Lagged(factor, lag))];

    public static IEnumerable<string> RegressorNames(ModelSpec spec) =>
        Lags(spec, 1)
            .SelectMany(_ => Enumerable.Range(1, spec.MacroFactors), (lag, factor) => $"macro{factor}{(lag == 0 ? ".current" : "")}");

    /// <summary>The months that the factors' own equations need.</summary>
    public static int FewestMonths(ModelSpec spec) => Order(spec) * (1 + spec.MacroFactors) + TimeRegression.SpareMonths;

    /// <summary>
    /// Equation 5 of Djodikromo (2016), or equation 1 of de Pooter, Ravazzolo and van Dijk (2010). Null without macro factors.
    /// </summary>
    /// <param name="remembered">How many months of factors the state must hold at least.</param>
    public static MacroProcess? Fit(ModelSpec spec, IReadOnlyList<double[]> factors, int remembered = 1)
    {
        var (count, joint) = (spec.MacroFactors, spec.MacroDynamics == MacroDynamics.Var3);
        if (count == 0)
        {
            return null;
        }

        var months = Math.Max(Order(spec), remembered);
        Lagged[] history = [.. Enumerable.Range(1, months).SelectMany(_ => factors.Take(count), (lag, factor) => new Lagged(factor, lag))];
        var equations = factors
            .Take(count)
            .Select((factor, j) => TimeRegression.Fit(factor, joint ? history : [history[j]], intercept: joint)!)
            .ToArray();
        var dynamics = new FactorDynamics(history.Length, 0);
        TimeRegression.CovarianceOf(equations).CopyInto(dynamics.Noise.Values);
        for (var j = 0; j < count; j++)
        {
            dynamics.Intercept[j] = equations[j].Intercept;
            equations[j].Slopes.CopyTo(dynamics.Transition.Row(j)[(joint ? 0 : j)..]);
        }

        for (var j = count; j < history.Length; j++)
        {
            dynamics.Transition[j, j - count] = 1;
        }

        return new(spec, FactorOutlook.Of(dynamics, Array.ConvertAll(history, series => series[series.Series.Length])));
    }

    /// <summary>The joint outlook of a curve's factors and the macro factors.</summary>
    /// <param name="loadings">On the regressors, for the first of the curve's states.</param>
    public FactorOutlook Drive(FactorOutlook curve, SmallMatrix loadings)
    {
        var count = Spec.MacroFactors;
        SmallMatrix Block(int first) =>
            SmallMatrix.Build(curve.Mean.Length, Outlook.Mean.Length, (i, j) =>
                first >= 0 && i < loadings.Rows && j < count ? loadings[i, first + j] : 0
            );
        return curve.DrivenBy(Outlook, Block(loadings.Columns > count ? 0 : -1), Block(loadings.Columns - count));
    }

    private static int Order(ModelSpec spec) => spec.MacroDynamics == MacroDynamics.Var3 ? 3 : 1;

    private static int[] Lags(ModelSpec spec, int step) => spec.MacroTiming == MacroTiming.CurrentAndLagged ? [0, step] : [step];
}
