using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Studies;

/// <summary>Forecasts from the last month of a sample.</summary>
public sealed record TodaysForecasts(StudyWindows Windows, double[] Maturities, int[] Horizons)
{
    /// <summary>One series of one origin per model and horizon, and the first fit of each model that did not converge.</summary>
    /// <param name="backtest">A study whose combinations are wanted too. It is run up to the last month, to find their weights.</param>
    public async Task<(ForecastSeries[] Series, Dictionary<string, ModelFit> Troubles)> ComputeAsync(
        NamedModel[] models,
        Study? backtest,
        LaneScheduler scheduler
    )
    {
        var (fitter, origin) = (new StudyFitter(Windows, scheduler), Windows.Yields.Last);
        var fits = await Task.WhenAll(
            models.SelectMany(
                _ => Horizons,
                async (model, horizon) =>
                    (model.Name, model.Spec, Horizon: horizon, Fit: await fitter.FitAsync(FitTask.For(model.Spec, origin, horizon)))
            )
        );
        var own = fits.Select(entry => new ForecastSeries(
            entry.Name,
            entry.Horizon,
            origin,
            [new Forecaster(entry.Spec, Windows.Yields.Maturities, Maturities).Forecast(entry.Fit, entry.Horizon)]
        ));
        var combined = backtest is null
            ? []
            : (await fitter.ForecastAsync(backtest with { Horizons = Horizons }, origin)).Skip(backtest.Models.Length * Horizons.Length);
        return (
            [.. own, .. combined.Select(series => series with { FirstOrigin = origin, Curves = [series.At(origin)] })],
            fits.Where(entry => entry.Fit.Status != FitStatus.Converged)
                .DistinctBy(entry => entry.Name)
                .ToDictionary(entry => entry.Name, entry => entry.Fit)
        );
    }
}
