using Grid.Numerics.Estimation;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>One model's or combination's forecasts from the last month.</summary>
/// <param name="Series">By horizon, each of one origin.</param>
/// <param name="Fits">By horizon; empty for a combination.</param>
/// <param name="NextMonth">The forecast one month ahead, whether or not that was asked for. Null for a combination.</param>
/// <param name="Record">By horizon of the study, the backtest against the random walk. Empty unless it was asked for.</param>
internal sealed record LatestForecast(
    string Name,
    ForecastSeries[] Series,
    ModelFit[] Fits,
    CurveForecast? NextMonth,
    AccuracyCell[] Record
);

/// <summary>Forecasts from the last month, with the digits and bands that a run would give them once their targets have come.</summary>
/// <param name="maturities">A combination needs the study's own.</param>
internal sealed class LatestForecasts(Study study, StudyWindows windows, double[] maturities, int[] horizons)
{
    private readonly YieldPanel _actual = windows.Yields.Keep(study.Evaluated);

    private Month Origin => _actual.Last;

    /// <summary>Those whose bands nobody will see. That spares them the backtest behind adaptive ones.</summary>
    public string[] WithoutBands { get; init; } = [];

    /// <summary>Each call has a scheduler of its own, so several may run at once.</summary>
    public LatestForecast Of(string name, bool withRecord) =>
        LaneScheduler.Run(scheduler => ComputeAsync(name, withRecord, new(windows, scheduler)));

    private async Task<LatestForecast> ComputeAsync(string name, bool withRecord, StudyFitter fitter)
    {
        var record = new List<AccuracyCell>();
        foreach (var horizon in withRecord ? study.Horizons.Where(horizon => study.FirstOrigin + horizon <= Origin) : [])
        {
            var backtest = await BacktestAsync(fitter, name, horizon, study.FirstOrigin);
            record.Add(NoChange.Against(study.Counted(backtest), _actual));
        }

        var spec = Array.Find(study.Models, model => model.Name == name)?.Spec;
        var (series, fits) = (new List<ForecastSeries>(), new List<ModelFit>());
        foreach (var horizon in horizons)
        {
            if (spec is not null)
            {
                fits.Add(await fitter.FitAsync(FitTask.For(spec, Origin, horizon)));
            }

            var curve = spec is null
                ? (await BacktestAsync(fitter, name, horizon, study.FirstOrigin)).At(Origin)
                : await WithBandsAsync(fitter, name, horizon, Forecast(spec, fits[^1], horizon));
            series.Add(new(name, horizon, Origin, [curve]));
        }

        var next = spec is null ? null : Forecast(spec, await fitter.FitAsync(FitTask.For(spec, Origin, 1)), 1);
        return new(name, [.. series], [.. fits], next, [.. record]);
    }

    private CurveForecast? Forecast(ModelSpec spec, ModelFit fit, int horizon) =>
        new Forecaster(spec, windows.Yields.Maturities, maturities).Forecast(fit, horizon);

    /// <summary>Adaptive bands need the errors within their memory. There are errors only at the data's maturities, so others lie between.</summary>
    private async Task<CurveForecast?> WithBandsAsync(StudyFitter fitter, string name, int horizon, CurveForecast? curve)
    {
        if (curve is null || WithoutBands.Contains(name))
        {
            return curve is null ? null : new(curve.Yields, null);
        }

        if (study.BandsOf(name).Kind != Bands.Adaptive)
        {
            return study.WithBands(new(name, horizon, Origin, [curve]), _actual).Curves[0];
        }

        var oldest = Origin - (horizon + AdaptiveBands.Memory - 1);
        var banded = (await BacktestAsync(fitter, name, horizon, oldest > study.FirstOrigin ? oldest : study.FirstOrigin)).At(Origin)!;
        return curve with
        {
            Law = banded.Law,
            Deviations = Array.ConvertAll(maturities, maturity =>
                AcrossMaturities.Interpolate(_actual.Maturities, banded.Deviations, maturity)
            ),
        };
    }

    private async Task<ForecastSeries> BacktestAsync(StudyFitter fitter, string name, int horizon, Month firstOrigin)
    {
        var alone = study with { Benchmark = name, Horizons = [horizon], FirstOrigin = firstOrigin, FirstTarget = null };
        return (await fitter.ForecastAsync(alone.Restrict([]), Origin))[^1];
    }
}
