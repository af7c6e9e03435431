using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Regression;

/// <summary>A two-step fit, and what only an in-sample report needs of it.</summary>
/// <param name="Residuals">By maturity and month.</param>
internal sealed record TwoStepFit(
    ModelFit Fit,
    IEnumerable<ParameterEstimate> Estimates,
    FactorEquations.Factor[] Factors,
    double[][] Residuals
);

/// <summary>Fits the models whose factors are read off each month's yields, and then followed through time by regression.</summary>
internal sealed class TwoStepEstimator(FitProblem problem)
{
    private readonly ModelSpec _spec = problem.Spec;
    private readonly YieldPanel _yields = problem.Window.Yields;
    private readonly IReadOnlyList<double[]> _macro = problem.Window.MacroFactors;

    public TwoStepFit Fit() =>
        WindowCheck.MacroFault(_spec, problem.Window) is { } fault
            ? Failure(fault)
            : _spec.Curve switch
            {
                Curve.None => YieldByYield(),
                Curve.PrincipalComponents or Curve.Affine => OnComponents(),
                _ => OnCurves(),
            };

    private static TwoStepFit Failure(string reason) => new(ModelFit.Failure(reason), [], [], []);

    private static ModelSpec WithFixedDecays(ModelSpec spec) =>
        spec with
        {
            DecayKind = DecayKind.Fixed,
            DecayForecast = default,
            Pinned = PinnedFactor.None,
            Dynamics = spec.Dynamics is Dynamics.Arq or Dynamics.Arql ? Dynamics.Ar : spec.Dynamics,
        };

    private static double[] MeanSquares(double[][] residuals) =>
        Array.ConvertAll(residuals, series => TimeRegression.MeanProduct(series, series));

    private static FactorOutlook Outlook(FactorDynamics dynamics, double[] last, MacroProcess? macro) =>
        macro?.Drive(FactorOutlook.Of(dynamics, last), dynamics.MacroLoadings) ?? FactorOutlook.Of(dynamics, last);

    private FactorEquations? Equations(FactorEquations.Factor[] factors) =>
        FactorEquations.Fit(_spec, factors, _macro, Math.Max(1, problem.Horizon));

    private MacroProcess? Macro()
    {
        // A direct forecast is one step from macro factors that are known, so their own shocks play no part.
        var process = MacroProcess.Fit(_spec, _macro);
        return _spec.Projection == Projection.Direct && process is not null
            ? process with
            {
                Outlook = process.Outlook with { Noise = new double[process.Outlook.Noise.Length] },
            }
            : process;
    }

    /// <summary>A maturity with too short a history, or none in the last month, has no forecast. The others do.</summary>
    private TwoStepFit YieldByYield()
    {
        var macro = Macro();
        var factors = _yields
            .Maturities.Select(
                (maturity, i) => new FactorEquations.Factor(FormattableString.Invariant($"yield.{maturity}"), _yields.Column(i))
            )
            .ToArray();
        var equations = Array.ConvertAll(factors, factor => double.IsNaN(factor.Path[^1]) ? null : Equations([factor]));
        return equations.All(equation => equation is null)
            ? Failure("no maturity has both a yield in the window's last month and enough months before it")
            : new(
                new()
                {
                    Outlooks =
                    [
                        .. equations.Zip(factors, (equation, factor) =>
                            equation is null ? null : Outlook(equation.Dynamics, [factor.Path[^1]], macro)
                        ),
                    ],
                },
                equations.SelectMany(equation => equation?.Estimates ?? []),
                [],
                []
            );
    }

    private TwoStepFit OnCurves()
    {
        var (family, curves) = (CurveFamily.Of(_spec.Curve)!, problem.Curves(CrossSection.Of(_spec)));
        if (double.IsNaN(curves[^1].Values[0]))
        {
            return Failure("the window's last month has too few yields for the curve");
        }

        var centre = curves.Select(curve => curve.ReferenceError).Where(double.IsFinite).Average();
        var all = family
            .Terms.Select(term => term.Name)
            .Concat(family.DecayNames)
            .Select(
                (name, j) =>
                    new FactorEquations.Factor(
                        name,
                        Array.ConvertAll(curves, curve => curve.Values[j]),
                        Array.ConvertAll(curves, curve => curve.StandardErrors[j]),
                        centre
                    )
            )
            .ToArray();
        var moving = _spec.DecayForecast == DecayForecast.Dynamics ? all : all[..family.Factors];
        if (Equations(moving) is not { } equations)
        {
            return Failure("too few months of the window have a curve for the factors' regressions");
        }

        var residuals = _yields.Maturities.Select((_, i) => Array.ConvertAll(curves, curve => curve.Residuals[i])).ToArray();
        var fit = new ModelFit
        {
            Outlooks = [Outlook(equations.Dynamics, curves[^1].Values[..moving.Length], Macro())],
            Decays = Array.ConvertAll(all[moving.Length..], decay => decay.Path.Where(double.IsFinite).Median()),
            NoiseVariances = MeanSquares(residuals),
            FixedDecayTwin =
                _spec.DecayKind == DecayKind.Monthly
                    ? new TwoStepEstimator(problem with { Spec = WithFixedDecays(_spec) }).Fit().Fit
                    : null,
        };
        return new(fit, equations.Estimates, _spec.DecayKind == DecayKind.Monthly ? all : moving, residuals);
    }

    private TwoStepFit OnComponents()
    {
        var components = YieldComponents.Of(_yields);
        var factors = components.Factors.Select((path, j) => new FactorEquations.Factor($"component{j + 1}", path)).ToArray();
        if (factors.Length < YieldComponents.Count || Equations(factors) is not { } equations)
        {
            return Failure(
                $"the maturities without a gap in the window do not give {YieldComponents.Count} principal components over enough months"
            );
        }

        var (macro, affine) = (Macro(), _spec.Curve == Curve.Affine);
        Lagged[] states =
        [
            .. Enumerable.Range(0, affine ? 1 : 2).SelectMany(_ => components.Factors, (lag, path) => new Lagged(path, lag)),
            .. Enumerable
                .Range(0, macro?.Outlook.Mean.Length ?? 0)
                .Select(j => new Lagged(_macro[j % _spec.MacroFactors], j / _spec.MacroFactors)),
        ];
        var dynamics = affine ? equations.Dynamics : WithLastMonth(equations.Dynamics);
        var outlook = Outlook(dynamics, [.. states.Take(dynamics.Intercept.Length).Select(state => state[_yields.Months - 1])], macro);
        var fit = affine ? Priced(outlook, states, components) : new() { YieldRegressions = Regressions(states) };
        var residuals = (fit.Pricing?.Coefficients(_yields.Maturities) ?? fit.YieldRegressions)
            .Select(
                (coefficients, i) =>
                    Enumerable
                        .Range(0, _yields.Months)
                        .Select(t =>
                            _yields[t, i]
                            - coefficients[0]
                            - states.Select((state, j) => coefficients[1 + j] == 0 ? 0 : coefficients[1 + j] * state[t]).Sum()
                        )
                        .ToArray()
            )
            .ToArray();
        return new(fit with { Outlooks = [outlook], NoiseVariances = MeanSquares(residuals) }, equations.Estimates, factors, residuals);
    }

    private ModelFit Priced(FactorOutlook outlook, Lagged[] states, YieldComponents components)
    {
        var (pricing, search) = AffineEstimator.Fit(
            outlook,
            states,
            YieldComponents.Count + _spec.MacroFactors,
            _yields.KeepColumns(components.Complete)
        );
        return new()
        {
            Pricing = pricing,
            Status = search.Status,
            Iterations = search.Iterations,
            Reason = search.Status switch
            {
                FitStatus.Converged => null,
                FitStatus.Failed => "bond prices are not finite without risk premia",
                _ => $"the pricing errors were still falling after {search.Iterations} iterations",
            },
        };
    }

    /// <summary>
    /// Each yield on this month's components and on their own regressors. Since the components' forecast is a projection on those,
    /// the yield's forecast is that of its regression on them alone (de Pooter, Ravazzolo and van Dijk 2010, equation 5).
    /// </summary>
    private double[][] Regressions(Lagged[] states)
    {
        Lagged[] regressors = [.. states.Take(2 * YieldComponents.Count), .. MacroProcess.Regressors(_spec, _macro)];
        return
        [
            .. _yields.Maturities.Select(
                (_, i) =>
                    TimeRegression.Fit(_yields.Column(i), regressors) is { } equation
                        ? (double[])
                            [
                                equation.Intercept,
                                .. states.Select(state => Array.IndexOf(regressors, state) is >= 0 and var k ? equation.Slopes[k] : 0),
                            ]
                        : [double.NaN, .. new double[states.Length]]
            ),
        ];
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
