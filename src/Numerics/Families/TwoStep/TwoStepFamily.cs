using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Regression;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Families.TwoStep;

/// <summary>A Nelson-Siegel curve by least squares on each month, and then a regression for its factors (Diebold and Li 2006).</summary>
internal sealed class TwoStepFamily : RegressionFamily
{
    public override IReadOnlyList<Setting> Settings { get; } =
    [
        ModelSettings.Curve,
        ModelSettings.Estimator,
        .. ModelSettings.Decays,
        ModelSettings.DecayForecast,
        ModelSettings.Pinned,
        ModelSettings.Dynamics,
        ModelSettings.Projection,
        ModelSettings.Anchor,
        .. ModelSettings.Macro,
    ];

    public override bool Claims(ModelSpec spec) => spec.Method == Method.TwoStep && CurveOf(spec) is not null;

    public override CurveFamily? CurveOf(ModelSpec spec) => CurveFamily.Of(spec.Curve);

    public override string? Conflict(ModelSpec spec) => CurveRules.Conflict(spec) ?? PartConflict(spec) ?? MacroConflict(spec);

    public override bool CanSeeMonthBeforeTarget(ModelSpec spec) =>
        spec is { Projection: Projection.Direct, Dynamics: not Dynamics.RandomWalk, MacroFactors: 0 };

    public override string? Unsuited(ModelSpec spec, double[] fitted)
    {
        var lacksProxies = spec.Pinned != PinnedFactor.None && FactorProxies.Maturities.Except(fitted).Any();
        return TooFew(CurveRules.FewestMaturities(spec), fitted)
            ?? (lacksProxies ? "a pinned factor needs the yields at 3, 24 and 120 months" : null);
    }

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        var (curve, state) = (CurveOf(request.Spec)!, fit.Outlooks[0]!.After(request.Steps, request.WithDeviations));
        var decays = fit.Decays.Length > 0 ? fit.Decays : state.Mean[curve.Factors..(curve.Factors + curve.Decays)];
        if (request.WithDeviations && fit.FixedDecayTwin is { Status: not FitStatus.Failed } twin)
        {
            var yields = StateProjection.OnCurve(fit, request with { WithDeviations = false }, state, decays).Yields;
            return new(yields, Forecast(twin, request).Deviations);
        }

        return StateProjection.OnCurve(fit, request, state, decays);
    }

    protected override RegressionFit Regress(FitProblem problem)
    {
        var spec = problem.Spec;
        var (family, curves) = (CurveOf(spec)!, problem.Curves(CrossSection.Of(spec)));
        var start = problem.LaterCurve?.Invoke(CrossSection.Of(spec)) ?? curves[^1];
        if (double.IsNaN(start.Values[0]))
        {
            return RegressionFit.Failure("the window's last month has too few yields for the curve");
        }

        var all = Paths(family, curves, start);
        var moving = spec.DecayForecast == DecayForecast.Dynamics ? all : all[..family.Factors];
        if (Equations(problem, moving) is not { } equations)
        {
            return RegressionFit.Failure("too few months of the window have a curve for the factors' regressions");
        }

        var residuals = problem.Window.Yields.Maturities.Select((_, i) => Array.ConvertAll(curves, curve => curve.Residuals[i])).ToArray();
        var monthly = spec.DecayKind == DecayKind.Monthly;
        var fit = new ModelFit
        {
            Outlooks = [Outlook(equations.Dynamics, start.Values[..moving.Length], MacroOf(problem))],
            Decays = Array.ConvertAll(all[moving.Length..], decay => decay.Path.Where(double.IsFinite).Median()),
            NoiseVariances = MeanSquares(residuals),
            FixedDecayTwin = monthly ? Regress(problem with { Spec = WithFixedDecays(spec) }).Fit : null,
        };
        return new(fit, equations.Estimates, monthly ? all : moving, residuals) { Likelihood = equations.Likelihood };
    }

    /// <summary>The factors, and then the decays.</summary>
    private static FactorEquations.Factor[] Paths(CurveFamily family, MonthlyCurve[] curves, MonthlyCurve start)
    {
        var centre = curves.Select(curve => curve.ReferenceError).Where(double.IsFinite).Average();
        FactorEquations.Factor Path(string name, int j) =>
            new(
                name,
                Array.ConvertAll(curves, curve => curve.Values[j]),
                Array.ConvertAll(curves, curve => curve.StandardErrors[j]),
                centre,
                start.StandardErrors[j]
            );
        return [.. family.Terms.Select(term => term.Name).Concat(family.DecayNames).Select(Path)];
    }

    private static ModelSpec WithFixedDecays(ModelSpec spec) =>
        spec with
        {
            DecayKind = DecayKind.Fixed,
            DecayForecast = default,
            Pinned = PinnedFactor.None,
            Dynamics = spec.Dynamics is Dynamics.Arq or Dynamics.Arql ? Dynamics.Ar : spec.Dynamics,
        };

    private static string? PartConflict(ModelSpec spec) =>
        spec switch
        {
            { DecayKind: DecayKind.Estimated or DecayKind.TimeVarying }
            or { Mean: not FactorMean.Constant }
            or { Volatility: Volatility.Garch } =>
                "an estimated or time-varying decay, shifting endpoints, Markov switching and GARCH need a likelihood, "
                    + "so estimator = \"one-step\"",
            { BurnIn: > 0 } or { InitialState: InitialState.Sample } or { Covariance: Covariance.Full } =>
                "burn_in, initial_state and covariance concern a likelihood, which a two-step model has not",
            { Pinned: not PinnedFactor.None, Curve: not Curve.NelsonSiegel } =>
                "a pinned factor needs the three-factor Nelson-Siegel curve",
            { Dynamics: Dynamics.Arq or Dynamics.Arql, Projection: Projection.Iterated } =>
                "ARQ and ARQL know no future standard errors, so they need forecasts = \"direct\"",
            _ => null,
        };
}
