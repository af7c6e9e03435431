using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Optimisation;

namespace Grid.Numerics.Studies;

/// <summary>Forecasts from the last month of a sample, as <c>grid forecast</c> gives them.</summary>
public sealed record TodaysForecasts(StudyWindows Windows, double[] Maturities, int[] Horizons)
{
    /// <summary>One series of one origin per model and horizon, and the first fit of each model that did not converge.</summary>
    /// <param name="backtest">
    /// A study whose combinations are wanted too. It is run up to the last month to find their weights, and adaptive bands count errors
    /// from its first origin.
    /// </param>
    public async Task<(ForecastSeries[] Series, Dictionary<string, ModelFit> Troubles)> ComputeAsync(
        NamedModel[] models,
        Study? backtest,
        LaneScheduler scheduler
    )
    {
        var design = backtest ?? new() { FirstOrigin = FirstOrigins.OfRecord(null, Windows.Yields, Horizons.DefaultIfEmpty().Max()) };
        Task<LatestForecast> Latest(Study study, string name) =>
            new LatestForecasts(study, Windows, Maturities, Horizons).OfAsync(name, recorded: [], scheduler);
        var own = models.Select(model => Latest(design with { Models = [model], Combinations = [] }, model.Name));
        var all = await Task.WhenAll(own.Concat(design.Combinations.Select(combination => Latest(design, combination.Name))));
        var troubles =
            from forecast in all
            from fit in forecast.Fits.Where(fit => fit.Status != FitStatus.Converged).Take(1)
            select (forecast.Name, fit);
        return ([.. all.SelectMany(forecast => forecast.Series)], troubles.DistinctBy(trouble => trouble.Name).ToDictionary());
    }
}
