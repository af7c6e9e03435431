using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Families.StateSpace;

/// <summary>
/// A Nelson-Siegel curve whose factors are the states of a filter, by maximum likelihood (Diebold, Rudebusch and Aruoba 2006).
/// </summary>
internal sealed class StateSpaceFamily : ModelFamily
{
    public override IReadOnlyList<Setting> Settings { get; } =
    [
        ModelSettings.Curve,
        ModelSettings.Estimator,
        .. ModelSettings.Decays,
        ModelSettings.Dynamics,
        ModelSettings.Covariance,
        ModelSettings.Mean,
        ModelSettings.Smoothing,
        ModelSettings.Volatility,
        .. ModelSettings.Macro,
        ModelSettings.Filter,
        ModelSettings.Rho,
        ModelSettings.Kappa,
        ModelSettings.Zeta,
        ModelSettings.InitialState,
        ModelSettings.BurnIn,
        ModelSettings.Expectation,
        ModelSettings.Noise,
        ModelSettings.Anchor,
        Searches.Setting,
    ];

    public override bool HasLikelihood => true;

    public override bool FollowsAnchor(ModelSpec spec) => Searches.IsWide(spec);

    public override bool Claims(ModelSpec spec) => spec.Method != Method.TwoStep;

    public override CurveFamily? CurveOf(ModelSpec spec) => CurveFamily.Of(spec.Curve);

    public override string? Conflict(ModelSpec spec) => StateSpaceRules.Conflict(spec);

    public override string? Unsuited(ModelSpec spec, double[] fitted) => TooFew(CurveRules.FewestMaturities(spec), fitted);

    public override bool CanBeNull(ModelSpec spec) =>
        Smaller(spec).Length == 0 && spec is { Dynamics: Dynamics.Ar, Mean: FactorMean.Constant };

    public override string FilterName(ModelSpec spec) =>
        spec.Mean == FactorMean.MarkovSwitching ? "kim" : spec.Filter.ToString().ToLowerInvariant();

    public override double Cost(ModelSpec spec)
    {
        double cost = spec.Filter switch
        {
            FilterKind.Kalman => 1,
            FilterKind.Extended => 4,
            _ => 9,
        };
        cost *= spec.Volatility == Volatility.Garch ? 2.5 : 1;
        cost *= spec.Mean == FactorMean.Constant ? 1 : 5;
        return cost * (spec.DecayKind == DecayKind.Estimated ? 2 : 1);
    }

    public override IReadOnlyList<ModelSpec> Nested(ModelSpec spec) => Searches.IsWide(spec) ? Smaller(spec) : [];

    public override Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler) => FilteredFit.OfAsync(problem, scheduler);

    public override Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler) =>
        StateSpaceDescription.OfAsync(problem, fit, scheduler);

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        var unscented = request.Spec.Expectation == Expectation.Unscented;
        var state = fit.Outlooks[0]!.After(request.Steps, request.WithDeviations || unscented);
        var decays =
            request.Spec.DecayKind == DecayKind.TimeVarying ? [DecayBounds.Truncate(state.Mean[NelsonSiegel.Factors])] : fit.Decays;
        return StateProjection.OnCurve(fit, request, state, decays, unscented ? UnscentedMean(request, state, decays[0]) : null);
    }

    /// <summary>Each extension by itself, or for a single extension the next smaller model.</summary>
    private static ModelSpec[] Smaller(ModelSpec spec)
    {
        var plain = spec with
        {
            MacroFactors = 0,
            MacroTiming = default,
            MacroDynamics = default,
            Volatility = default,
            DecayKind = spec.DecayKind == DecayKind.TimeVarying ? DecayKind.Fixed : spec.DecayKind,
            Filter = default,
            Unscented = new(),
            Expectation = default,
            Mean = spec.Mean == FactorMean.MarkovSwitching ? FactorMean.Constant : spec.Mean,
        };
        var sigmaPoints = spec.Filter == FilterKind.Unscented ? spec.Unscented : new();
        ModelSpec[] extensions =
        [
            plain with { MacroFactors = spec.MacroFactors, MacroTiming = spec.MacroTiming, MacroDynamics = spec.MacroDynamics },
            plain with { Volatility = spec.Volatility },
            plain with { DecayKind = spec.DecayKind, Filter = spec.Filter, Unscented = sigmaPoints },
            plain with { Mean = spec.Mean },
        ];
        var present = Array.FindAll(extensions, extension => extension != plain);
        if (present is not [var only])
        {
            return present;
        }

        // Models with a fixed decay are cheap enough to add their macro factors one at a time.
        return [spec is { MacroFactors: > 1, DecayKind: DecayKind.Fixed } ? only with { MacroFactors = spec.MacroFactors - 1 } : plain];
    }

    private static double[] UnscentedMean(ForecastRequest request, FactorOutlook state, double decay)
    {
        const int States = NelsonSiegel.Factors + 1;
        var law = new Gaussian(
            Vector<double>.Build.Dense([.. state.Mean[..NelsonSiegel.Factors], decay]),
            PlainFilter.Square(SmallMatrix.Leading(state.Covariance, States).Values, States)
        );
        var shape = new FilterShape(FilterKind.Unscented, request.Maturities, States) { Unscented = request.Spec.Unscented };
        return CurveMoments.Of(new(shape), law).Mean.ToArray();
    }
}
