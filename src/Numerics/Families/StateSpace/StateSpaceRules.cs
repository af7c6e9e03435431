using Grid.Numerics.Curves;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>Which parts of a state-space model go together.</summary>
internal static class StateSpaceRules
{
    public static string? Conflict(ModelSpec spec) =>
        CurveFamily.Of(spec.Curve) is null
            ? "a curve outside the Nelson-Siegel family is fitted by least squares, so its estimator is \"two-step\""
            : CurveRules.Conflict(spec) ?? FilterConflict(spec) ?? PartConflict(spec);

    private static string? FilterConflict(ModelSpec spec) =>
        spec switch
        {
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
            _ => null,
        };

    private static string? PartConflict(ModelSpec spec) =>
        spec switch
        {
            { Mean: not FactorMean.ShiftingEndpoints } when !ModelSettings.Smoothing.IsDefault(spec) =>
                "smoothing needs mean = \"shifting-endpoints\"",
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
}
