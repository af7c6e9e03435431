using Grid.Numerics.Algebra;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using static System.FormattableString;

namespace Grid.Numerics.Families.Adaptive;

/// <summary>Today's yields plus shrunken predicted changes. It fits no curve and reverts to no mean.</summary>
internal sealed class AdaptiveFamily : ModelFamily
{
    private const string Yields = "yields";
    private const string Deviations = "deviations";

    public override string Name => "adaptive";

    public override IReadOnlyList<Setting> Settings => [ModelSettings.MacroFactors];

    public override bool FitsEachHorizon(ModelSpec spec) => true;

    public override Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var yields = problem.Window.Yields;
        var blank = yields.Row(yields.Last).Count(double.NaN) == yields.Maturities.Length;
        if ((blank ? "the window's last month has no yields" : MacroCheck.Fault(problem)) is { } fault)
        {
            return Task.FromResult(ModelFit.Failure(fault));
        }

        var regression = Regress(problem);
        var forecast = regression.Effects.Aggregate(regression.Today, (sum, effect) => Dense.Along(sum, 1, effect.Changes));
        return Task.FromResult(new ModelFit { Own = new() { [Yields] = forecast, [Deviations] = regression.Deviations } });
    }

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        double[] Asked(string name) => Array.ConvertAll(request.Maturities, maturity => request.Interpolate(fit.Own![name], maturity));
        return new(Asked(Yields), request.WithDeviations ? Asked(Deviations) : null);
    }

    public override Task<InSampleFit> DescribeAsync(FitProblem problem, ModelFit fit, LaneScheduler scheduler)
    {
        var estimates =
            from effect in Regress(problem).Effects
            from maturity in problem.Window.Yields.Maturities.Index()
            select new ParameterEstimate(
                Invariant($"{effect.Name}.{maturity.Item}"),
                effect.Coefficients[maturity.Index],
                double.NaN,
                false
            );
        return Task.FromResult(new InSampleFit(fit, problem.Window.Yields.Period, [.. estimates], [], null));
    }

    private static AdaptiveRegression Regress(FitProblem problem) =>
        new(problem.Window.Yields, problem.Window.MacroFactors, Math.Max(1, problem.Horizon));
}
