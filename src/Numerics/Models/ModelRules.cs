using Grid.Numerics.Curves;
using Grid.Numerics.Filters;
using Grid.Numerics.Regression;

namespace Grid.Numerics.Models;

/// <summary>Which parts of a model go together, and with which data. A part that would have no effect is refused too.</summary>
public static class ModelRules
{
    /// <summary>Why these parts cannot work together, in the words of a study file, or null if they can.</summary>
    public static string? Conflict(this ModelSpec spec) =>
        CurveConflict(spec) ?? DecayConflict(spec) ?? (spec.IsFiltered() ? OneStepConflict(spec) : TwoStepConflict(spec));

    /// <summary>Why the model cannot be fitted to a panel with these maturities, or null if it can.</summary>
    public static string? Unsuited(this ModelSpec spec, double[] maturities)
    {
        var fitted = spec.FittedOf(maturities);
        var needed =
            CurveFamily.Of(spec.Curve) is { } family ? family.Factors + (spec.DecayKind == DecayKind.Fixed ? 0 : family.Decays)
            : spec.Curve == Curve.None ? 1
            : YieldComponents.Count;
        return fitted.Length < needed ? $"its curve needs at least {needed} maturities, and there are {fitted.Length}"
            : spec.Pinned != PinnedFactor.None && FactorProxies.Maturities.Except(fitted).Any()
                ? "a pinned factor needs the yields at 3, 24 and 120 months"
            : null;
    }

    private static string? CurveConflict(ModelSpec spec) =>
        spec switch
        {
            { MacroFactors: 0 } and ({ MacroTiming: not MacroTiming.Lagged } or { MacroDynamics: not MacroDynamics.Ar }) =>
                "macro_timing and macro_dynamics need macro_factors",
            _ when CurveFamily.Of(spec.Curve) is not null => null,
            { Method: not Method.TwoStep } =>
                "a curve outside the Nelson-Siegel family is fitted by least squares, so its estimator is \"two-step\"",
            { DecayKind: not DecayKind.Fixed } or { Decay: not NelsonSiegel.DieboldLiDecay } => "this curve has no decay",
            { Curve: Curve.None, Dynamics: not (Dynamics.Ar or Dynamics.RandomWalk) } =>
                "without a curve each yield follows its own \"ar\" or \"random-walk\"",
            { Curve: not Curve.None } and ({ Dynamics: not Dynamics.Var } or { Projection: Projection.Direct }) =>
                "the principal-components and affine curves have \"var\" dynamics and iterated forecasts",
            _ => null,
        };

    private static string? DecayConflict(ModelSpec spec) =>
        spec switch
        {
            _ when CurveFamily.Of(spec.Curve)?.Decays != 2 && (spec.SecondDecay ?? spec.DecayRange.Gap) is not null =>
                "second_decay and decay_gap need a curve with two decays",
            { Curve: Curve.Svensson } when spec.SecondDecay == spec.Decay => "Svensson's two decays must differ",
            { DecayKind: DecayKind.Fixed or DecayKind.TimeVarying } when spec.DecayRange != new DecayRange() =>
                "decay_bounds and decay_gap need decay = \"estimated\" or \"monthly\"",
            { DecayRange: var range } when 1 / range.Lower <= 1 / range.Upper + (range.Gap ?? 0) =>
                "its decay_bounds and decay_gap leave no decay to choose",
            { DecayKind: not DecayKind.Monthly, DecayForecast: DecayForecast.Dynamics } => "decay_forecast needs decay = \"monthly\"",
            { DecayKind: DecayKind.TimeVarying, Curve: not Curve.NelsonSiegel } =>
                "a time-varying decay needs the three-factor Nelson-Siegel curve",
            { DecayKind: DecayKind.TimeVarying, Filter: FilterKind.Kalman } =>
                "a time-varying decay makes the curve nonlinear, so it needs the extended or unscented filter",
            { DecayKind: not DecayKind.TimeVarying, Filter: not FilterKind.Kalman } =>
                "the extended and unscented filters are for a time-varying decay; this model is linear",
            { DecayKind: not DecayKind.TimeVarying, Expectation: Expectation.Unscented } =>
                "the unscented expectation needs a time-varying decay",
            { Filter: not FilterKind.Unscented, Expectation: Expectation.PlugIn } when spec.Unscented != new UnscentedSettings() =>
                "rho, kappa and zeta need the unscented filter or expectation",
            { Mean: not FactorMean.ShiftingEndpoints } when spec.Smoothing != new ModelSpec().Smoothing =>
                "smoothing needs mean = \"shifting-endpoints\"",
            _ => null,
        };

    private static string? OneStepConflict(ModelSpec spec) =>
        spec switch
        {
            { DecayKind: DecayKind.Monthly }
            or { Pinned: not PinnedFactor.None }
            or { Dynamics: Dynamics.Arq or Dynamics.Arql }
            or { Projection: Projection.Direct } =>
                "monthly decays, a pinned factor, ARQ dynamics and direct forecasts need estimator = \"two-step\"",
            { Dynamics: Dynamics.RandomWalk, InitialState: InitialState.Stationary } =>
                "a random walk has no stationary law, so it needs initial_state = \"sample\"",
            { Mean: not FactorMean.Constant } and ({ Dynamics: Dynamics.RandomWalk } or { DecayKind: DecayKind.TimeVarying }) =>
                "shifting endpoints and Markov switching need factors that revert, and a decay that is fixed or estimated",
            { Mean: FactorMean.MarkovSwitching, Volatility: Volatility.Garch } => "the Kim filter of Markov switching has no GARCH form",
            { Method: Method.Em }
            and ({ Mean: FactorMean.ShiftingEndpoints } or { Volatility: Volatility.Garch } or { DecayKind: DecayKind.TimeVarying }) =>
                "EM has no form for shifting endpoints, GARCH or a time-varying decay; use estimator = \"one-step\"",
            _ => null,
        };

    private static string? TwoStepConflict(ModelSpec spec) =>
        spec switch
        {
            { DecayKind: DecayKind.Estimated or DecayKind.TimeVarying }
            or { Mean: not FactorMean.Constant }
            or { Volatility: Volatility.Garch } =>
                "an estimated or time-varying decay, shifting endpoints, Markov switching and GARCH need a likelihood, so estimator = \"one-step\"",
            { BurnIn: > 0 } or { InitialState: InitialState.Sample } or { Covariance: Covariance.Full } =>
                "burn_in, initial_state and covariance concern a likelihood, which a two-step model has not",
            { Pinned: not PinnedFactor.None, Curve: not Curve.NelsonSiegel } =>
                "a pinned factor needs the three-factor Nelson-Siegel curve",
            { Dynamics: Dynamics.Arq or Dynamics.Arql, Projection: Projection.Iterated } =>
                "ARQ and ARQL know no future standard errors, so they need forecasts = \"direct\"",
            { Dynamics: Dynamics.RandomWalk or Dynamics.Arq or Dynamics.Arql, MacroFactors: > 0 } =>
                "two-step macro factors need \"ar\" or \"var\" dynamics",
            { Projection: Projection.Direct } and ({ MacroTiming: not MacroTiming.Lagged } or { MacroDynamics: not MacroDynamics.Ar }) =>
                "direct forecasts use the macro factors of the origin, so macro_timing and macro_dynamics do not apply",
            _ => null,
        };
}
