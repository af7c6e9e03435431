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
/// <param name="Record">The backtest against the random walk, at the horizons for which it was asked.</param>
internal sealed record LatestForecast(
    string Name,
    ForecastSeries[] Series,
    ModelFit[] Fits,
    CurveForecast? NextMonth,
    AccuracyCell[] Record
)
{
    /// <summary>The forecasts behind the record, from the study's first origin to the last month.</summary>
    public ForecastSeries[] Backtests { get; init; } = [];
}

/// <summary>
/// Forecasts from the last month, with the digits and bands that a run would give them once their targets have come.
/// They have nothing to look ahead at, so their bands, weights and record come from backtests that do not look ahead either.
/// </summary>
/// <param name="maturities">A combination has forecasts only at those that the study evaluates.</param>
internal sealed class LatestForecasts(Study study, StudyWindows windows, double[] maturities, int[] horizons)
{
    private readonly Study _study = study.WithoutLookAhead();
    private readonly StudyWindows _pastWindows = windows.WithoutLookAhead();
    private readonly ForecastSteps _steps = new(study, windows.Yields);

    /// <summary>Those whose bands nobody will see. That spares them the backtest behind adaptive ones.</summary>
    public string[] WithoutBands { get; init; } = [];

    /// <summary>Whether the yields are monthly averages, whose record is against the averaged random walk.</summary>
    public bool OfAverages { get; init; }

    private Month Origin => windows.Yields.Last;

    /// <summary>Each call has a scheduler of its own, so several may run at once.</summary>
    /// <param name="recorded">The horizons of its record.</param>
    public LatestForecast Of(string name, int[] recorded) => LaneScheduler.Run(scheduler => OfAsync(name, recorded, scheduler));

    public async Task<LatestForecast> OfAsync(string name, int[] recorded, LaneScheduler scheduler)
    {
        var past = new StudyFitter(_pastWindows, scheduler);
        var backtests = new List<ForecastSeries>();
        foreach (var horizon in recorded.Where(horizon => _study.FirstOrigin + horizon <= Origin))
        {
            backtests.Add(await BacktestAsync(past, _study, name, horizon));
        }

        AccuracyCell[] record = [.. backtests.Select(backtest => NoChange.Against(_study.Counted(backtest), _steps.Actual, OfAverages))];
        var series = new List<ForecastSeries>();
        if (Array.Find(_study.Models, model => model.Name == name) is not { Spec: var spec })
        {
            foreach (var horizon in horizons)
            {
                var combined = (await BacktestAsync(past, _study, name, horizon)).At(Origin);
                series.Add(new(name, horizon, Origin, [combined?.At(_steps.Actual.Maturities, maturities)]));
            }

            return new(name, [.. series], [], null, record) { Backtests = [.. backtests] };
        }

        var today = _pastWindows == windows || spec.MacroFactors == 0 ? past : new(windows, scheduler);
        var fits = new List<ModelFit>();
        foreach (var horizon in horizons)
        {
            fits.Add(await today.FitAsync(FitTask.For(spec, Origin, horizon)));
            var curve = _steps.ProjectAt(maturities, spec, fits[^1], horizon);
            series.Add(new(name, horizon, Origin, [curve is null ? null : await WithBandsAsync(past, name, horizon, curve)]));
        }

        var next = _steps.ProjectAt(maturities, spec, await today.FitAsync(FitTask.For(spec, Origin, 1)), 1);
        return new(name, [.. series], [.. fits], next, record) { Backtests = [.. backtests] };
    }

    /// <summary>
    /// A maturity that the study evaluates has a run's adaptive band. Any other has the band that it would have if the study evaluated
    /// all of the data's, or one between theirs.
    /// </summary>
    private async Task<CurveForecast?> WithBandsAsync(StudyFitter past, string name, int horizon, CurveForecast curve)
    {
        if (WithoutBands.Contains(name))
        {
            return new CurveForecast(curve.Yields, null).AtLeast(_steps.FloorOf(name, Origin));
        }

        if (_study.BandsOf(name).Kind != Bands.Adaptive)
        {
            return _steps.Finish(name, Origin, curve, deviations: null);
        }

        // Only the errors within the bands' memory are needed.
        var oldest = Origin - (horizon + AdaptiveBands.Memory - 1);
        var recent = oldest > _study.FirstOrigin ? _study with { FirstOrigin = oldest } : _study;
        var (evaluated, quoted) = (_steps.Actual.Maturities, windows.Yields.Maturities);
        var deviations = new double[maturities.Length];
        bool HasRunsBand(double maturity) => evaluated.Contains(maturity) || evaluated.Length == quoted.Length;
        foreach (var asked in maturities.Index().GroupBy(maturity => HasRunsBand(maturity.Item)))
        {
            var banded = (await BacktestAsync(past, asked.Key ? recent : recent with { Evaluated = null }, name, horizon)).At(Origin);
            foreach (var (i, maturity) in asked)
            {
                var known = asked.Key ? evaluated : quoted;
                deviations[i] = banded is null ? double.NaN : AcrossMaturities.Interpolate(known, banded.Deviations, maturity);
            }
        }

        return _steps.Finish(name, Origin, curve, deviations);
    }

    private async Task<ForecastSeries> BacktestAsync(StudyFitter fitter, Study design, string name, int horizon)
    {
        var alone = design with { Benchmark = name, Horizons = [horizon], FirstTarget = null };
        return (await fitter.ForecastAsync(alone.Restrict([]), Origin))[^1];
    }
}
