using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Families.Shared;

/// <param name="Paths">Of each state of the outlook.</param>
internal sealed record ComponentState(YieldComponents Components, FactorEquations Equations, Lagged[] Paths);

/// <summary>A family whose yields are linear in their first principal components, which follow a VAR(1) with any macro factors.</summary>
internal abstract class ComponentFamily : RegressionFamily
{
    public override IReadOnlyList<Setting> Settings =>
        [ModelSettings.Curve, ModelSettings.Estimator, ModelSettings.Dynamics, ModelSettings.Anchor, .. ModelSettings.Macro];

    /// <summary>Whether the state holds last month's components and macro factors beside this month's.</summary>
    protected abstract bool RemembersLastMonth { get; }

    public override ModelSpec Complete(ModelSpec spec, ISettingSource source) =>
        source.Has(ModelSettings.Dynamics.Key) ? spec : spec with { Dynamics = Dynamics.Var };

    public override string? Conflict(ModelSpec spec) =>
        spec is { Dynamics: Dynamics.Var, Projection: Projection.Iterated }
            ? null
            : "this curve has \"var\" dynamics and iterated forecasts";

    public override string? Unsuited(ModelSpec spec, double[] fitted) => TooFew(YieldComponents.Count, fitted);

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request) =>
        StateProjection.Linear(fit, request, Rows(fit, request));

    protected override RegressionFit Regress(FitProblem problem)
    {
        var (spec, yields) = (problem.Spec, problem.Window.Yields);
        var components = YieldComponents.Of(yields);
        if (components.Months.LastOrDefault(-1) != yields.Months - 1)
        {
            return RegressionFit.Failure("the window's last month has no yields");
        }

        var factors = components.Factors.Select((path, j) => new FactorEquations.Factor($"component{j + 1}", path)).ToArray();
        if (factors.Length < YieldComponents.Count || Equations(problem, factors) is not { } equations)
        {
            return RegressionFit.Failure(
                $"the maturities without a gap in the window do not give {YieldComponents.Count} principal components over enough months"
            );
        }

        var months = RemembersLastMonth ? 2 : 1;
        var macro = MacroProcess.Fit(spec, problem.Window.MacroFactors, months);
        Lagged[] states =
        [
            .. Enumerable.Range(0, months).SelectMany(_ => components.Factors, (lag, path) => new Lagged(path, lag)),
            .. Enumerable
                .Range(0, macro?.Outlook.Mean.Length ?? 0)
                .Select(j => new Lagged(problem.Window.MacroFactors[j % spec.MacroFactors], j / spec.MacroFactors)),
        ];
        var dynamics = RemembersLastMonth ? WithLastMonth(equations.Dynamics) : equations.Dynamics;

        // Last month's components may be missing. No forecast depends on them, since the first step replaces them.
        var last = states.Take(dynamics.Intercept.Length).Select(state => state[yields.Months - 1]);
        var outlook = Outlook(dynamics, [.. last.Select(value => double.IsNaN(value) ? 0 : value)], macro);
        var fit = FitYields(problem, outlook, states, components);
        var rows = Rows(fit, new(spec, yields.Maturities, yields.Maturities, 0, false));
        var residuals = rows.Select((row, i) => Residuals(yields, i, row!, states)).ToArray();
        fit = fit with { Outlooks = [outlook], NoiseVariances = MeanSquares(residuals) };
        return Described(problem, new(fit, equations.Estimates, factors, residuals), new(components, equations, states));
    }

    /// <summary>The fit with whatever else an in-sample report shows of it.</summary>
    protected virtual RegressionFit Described(FitProblem problem, RegressionFit fit, ComponentState state) => fit;

    /// <summary>The part of the fit that ties the yields to the state.</summary>
    /// <param name="states">The path of each state of the outlook.</param>
    protected abstract ModelFit FitYields(FitProblem problem, FactorOutlook outlook, Lagged[] states, YieldComponents components);

    /// <summary>By maturity asked, an intercept and then the loadings on the state; null where there are none.</summary>
    protected abstract double[]?[] Rows(ModelFit fit, ForecastRequest request);

    private static double[] Residuals(YieldPanel yields, int maturity, double[] row, Lagged[] states)
    {
        // A state without a loading may lack the window's first month.
        double Explained(int t) => states.Select((state, j) => row[1 + j] == 0 ? 0 : row[1 + j] * state[t]).Sum();
        return [.. Enumerable.Range(0, yields.Months).Select(t => yields[t, maturity] - row[0] - Explained(t))];
    }

    /// <summary>The same dynamics for a state that also remembers last month's factors.</summary>
    private static FactorDynamics WithLastMonth(FactorDynamics dynamics)
    {
        var count = dynamics.Intercept.Length;
        var longer = new FactorDynamics(2 * count, 0) with { MacroLoadings = dynamics.MacroLoadings };
        dynamics.Intercept.CopyTo(longer.Intercept, 0);
        dynamics.Transition.CopyInto(longer.Transition.Values);
        dynamics.Noise.CopyInto(longer.Noise.Values);
        for (var j = 0; j < count; j++)
        {
            longer.Transition[count + j, j] = 1;
        }

        return longer;
    }
}
