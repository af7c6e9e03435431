using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Families.Averaged;

/// <summary>The fair benchmark for monthly averages: the best forecast of each yield if it is an <see cref="AveragedWalk"/>.</summary>
internal sealed class AveragedWalkFamily : ModelFamily
{
    private const string Yields = "yields";
    private const string Variances = "variances";

    public override string Name => "averaged-random-walk";

    public override Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var yields = problem.Window.Yields;
        var (forecasts, variances) = (new double[yields.Maturities.Length], new double[yields.Maturities.Length]);
        for (var i = 0; i < forecasts.Length; i++)
        {
            var path = yields.Column(i);
            var innovations = AveragedWalk.Innovations(path);
            forecasts[i] = AveragedWalk.Forecast(path[^1], innovations[^1]);
            variances[i] = innovations.Where(double.IsFinite).Select(innovation => innovation * innovation).Mean();
        }

        return Task.FromResult(
            forecasts.All(double.IsNaN)
                ? ModelFit.Failure("the window's last month has no yields")
                : new() { Own = new() { [Yields] = forecasts, [Variances] = variances } }
        );
    }

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        double[] Asked(string name, Func<double, double> value) =>
            Array.ConvertAll(request.Maturities, maturity =>
                Array.IndexOf(request.Fitted, maturity) is >= 0 and var i ? value(fit.Own![name][i]) : double.NaN
            );
        double Deviation(double variance) => Math.Sqrt(variance * AveragedWalk.Variance(request.Horizon));
        return new(Asked(Yields, yield => yield), request.WithDeviations ? Asked(Variances, Deviation) : null);
    }
}
