using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;

namespace Grid.Tests.Studies;

/// <summary>Each yield goes on changing as it did over the last few months.</summary>
internal sealed class DriftFamily : ModelFamily
{
    private static readonly Setting<int> Months = OwnSetting.Integer("drift_months", usual: 12, least: 1, most: 23);

    public override string Name => "drift";

    public override IReadOnlyList<Setting> Settings => [Months];

    public override Task<ModelFit> FitAsync(FitProblem problem, LaneScheduler scheduler)
    {
        var (yields, months) = (problem.Window.Yields, Months.Of(problem.Spec));
        var last = yields.Row(yields.Last).ToArray();
        var drift = last.Select((yield, i) => (yield - yields.At(yields.Last - months, i)) / months).ToArray();
        return Task.FromResult(new ModelFit { Own = new() { ["last"] = last, ["drift"] = drift } });
    }

    public override CurveForecast Forecast(ModelFit fit, ForecastRequest request)
    {
        double At(string name, double maturity) => request.Interpolate(fit.Own![name], maturity);
        return new([.. request.Maturities.Select(maturity => At("last", maturity) + request.Horizon * At("drift", maturity))], null);
    }
}
