using Grid.Numerics.Algebra;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using static Grid.Numerics.Families.ArbitrageFree.ArbitrageFreeCurve;

namespace Grid.Numerics.Families.ArbitrageFree;

/// <summary>The arbitrage-free Nelson-Siegel model (Christensen, Diebold and Rudebusch 2011), by maximum likelihood.</summary>
internal sealed class ArbitrageFreeFamily : ModelFamily, IPricesRisk
{
    public override string Name => "arbitrage-free";

    public override IReadOnlyList<Setting> Settings { get; } =
    [ModelSettings.Decay, ModelSettings.DecayLimits, ModelSettings.Covariance, ModelSettings.Noise, ModelSettings.Anchor];

    public override bool HasLikelihood => true;

    public override string? Conflict(ModelSpec spec) =>
        spec.DecayKind is DecayKind.Fixed or DecayKind.Estimated
            ? CurveRules.Conflict(spec)
            : "only a constant decay is free of arbitrage, so decay must be a number or \"estimated\"";

    public override string? Unsuited(ModelSpec spec, double[] fitted) => TooFew(CurveRules.FewestMaturities(spec), fitted);

    public override double Cost(ModelSpec spec) => spec.DecayKind == DecayKind.Estimated ? 3 : 2;

    public override string FilterName(ModelSpec spec) => "kalman";

    public override async Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var yields = problem.Window.Yields;
        var model = new ArbitrageFreeSystem(problem.Spec, yields.Maturities, YieldScale.UnitOf(yields));
        var (fit, last) = await new LikelihoodSearch(problem, model, new ArbitrageFreeStarts(problem, model), scheduler).FitAsync();
        if (last?.Regimes is not [var state])
        {
            return fit;
        }

        var system = model.SystemAt(fit.Parameters);
        static double[] OfFactors(ReadOnlySpan<double> square) => SmallMatrix.Leading(square, Factors).Values;
        var outlook = new FactorOutlook(
            state.Mean[..Factors],
            OfFactors(state.Covariance),
            system.Intercept[..Factors].ToArray(),
            OfFactors(system.Transition),
            OfFactors(system.StateCovariance)
        );

        // The likelihood says nothing of a maturity that the window never saw.
        var noise = system.MeasurementVariances.ToArray().Select((variance, i) => yields.HasAny(i) ? variance : double.NaN);
        return fit with { Outlooks = [outlook], Decays = [model.CurveAt(fit.Parameters).Decay], NoiseVariances = [.. noise] };
    }

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request) =>
        StateProjection.Linear(
            fit,
            request,
            new ArbitrageFreeSystem(request.Spec, request.Fitted).CurveAt(fit.Parameters).Rows(request.Maturities)
        );

    public override async Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler)
    {
        var yields = problem.Window.Yields;
        var model = new ArbitrageFreeSystem(problem.Spec, yields.Maturities, YieldScale.UnitOf(yields));
        var system = model.SystemAt(fit.Parameters);
        var path = PlainFilter.Run(system, problem.Window);
        var fitted = Yields(model.CurveAt(fit.Parameters), path.FilteredMeans(), yields.First, yields.Maturities);
        return await new Likelihood(model, problem.Window, scheduler).DescribeAsync(fit) with
        {
            Paths = StatePaths.Of(ArbitrageFreeSystem.StateNames, system, path),
            Residuals = InSampleFit.PanelLike(yields, (t, i) => yields[t, i] - fitted[t, i]),
        };
    }

    public YieldDecomposition Decompose(ModelSpec spec, Observations window, ModelFit fit, double[] maturities, DailyYields? days = null)
    {
        var first = window.Yields.First;
        var model = new ArbitrageFreeSystem(spec, window.Yields.Maturities);
        var curve = model.CurveAt(fit.Parameters);
        var system = model.SystemAt(fit.Parameters);
        var path = PlainFilter.Run(system, window);
        var states = days is null
            ? path.FilteredMeans()
            : DailyStates.Of(system, path, first, days, (predicted, yields) => PlainFilter.Update(system, predicted, yields).State);
        IEnumerable<double> Expected(double[] state) => maturities.Select(maturity => curve.ExpectedRate(state, maturity));
        return new(Yields(curve, states, first, maturities), YieldDecomposition.Tabulate(first, maturities, states, Expected))
        {
            FitsEveryMaturity = true,
        };
    }

    private static YieldPanel Yields(ArbitrageFreeCurve curve, double[][] states, Month first, double[] maturities)
    {
        var rows = curve.Rows(maturities);
        IEnumerable<double> Curve(double[] state) => rows.Select(row => row[0] + Dense.Dot(row.AsSpan(1), state));
        return YieldDecomposition.Tabulate(first, maturities, states, Curve);
    }
}
