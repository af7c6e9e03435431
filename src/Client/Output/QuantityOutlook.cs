using System.Collections.Concurrent;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
using Grid.Numerics.Studies;

namespace Grid.Client.Output;

/// <summary>How one forecast of one quantity or of some yields has done at a horizon, against the random walk.</summary>
/// <param name="Brier">Of its probabilities, by maturity and then for all together. Empty without an event.</param>
internal sealed record RecordLine(AccuracyCell Cell, BrierScore[] Brier);

/// <summary>Quantities and probabilities from the latest quotes, with their records.</summary>
/// <param name="outlook">At the maturities that the study evaluates, and at every month that a mean is over.</param>
internal sealed class QuantityOutlook(Outlook outlook)
{
    private readonly ForecastSteps _steps = new(outlook.Definition.Study, outlook.Definition.Yields);
    private readonly ConcurrentDictionary<(string, Quantity, double), CurveForecast?> _forecasts = [];
    private readonly ConcurrentDictionary<(string, Quantity?, Threshold?, int), RecordLine?> _records = [];

    public Outlook Outlook => outlook;

    /// <summary>The horizons at which some quantities need curves, for their values at these.</summary>
    public static IEnumerable<double> Steps(Quantity[] quantities, IEnumerable<double> horizons) =>
        horizons.SelectMany(horizon => quantities.SelectMany(quantity => quantity.Steps(horizon)).Append(horizon)).Distinct();

    /// <summary>On the latest quotes. For a mean, that of what is averaged.</summary>
    public double Today(Quantity quantity) => outlook.History.ValueIn(outlook.Origin, quantity);

    /// <summary>Null if a fit failed.</summary>
    public CurveForecast? At(LatestForecast forecast, Quantity quantity, Target target) =>
        _forecasts.GetOrAdd(
            (forecast.Name, quantity, target.Horizon),
            _ => outlook.History.Forecast(outlook.LawOf(forecast), quantity, target.Horizon)
        );

    /// <summary>The forecast for the same dates by another outlook: a baseline, or one from an earlier day.</summary>
    public double In(Outlook other, string model, Quantity quantity, Target target)
    {
        var (maturities, nodes) = (other.History.Actual.Maturities, other.History.NodesAt(other.Origin));
        double On(DateOnly date) =>
            quantity.On(CurveSet.Of(nodes, Array.ConvertAll(maturities, maturity => other.YieldOn(model, date, maturity))))[0];
        return quantity.IsMean
            ? quantity.Steps(target.Horizon).Average(month => On(Target.After(outlook.Definition, (int)month).Date))
            : On(target.Date);
    }

    /// <summary>The first of the warnings on the yields that it is made of.</summary>
    public string? WarningOf(LatestForecast forecast, Quantity quantity, Target target) =>
        ValueLaw
            .ColumnsOf(outlook.History.NodesAt(outlook.Origin), quantity)
            .Select(column => outlook.WarningOf(forecast, target, column))
            .FirstOrDefault(warning => warning is not null);

    /// <summary>Null without a backtest at that horizon.</summary>
    /// <param name="quantity">Null for the yields that the study evaluates.</param>
    public RecordLine? Record(LatestForecast forecast, Quantity? quantity, Threshold? threshold, int horizon) =>
        _records.GetOrAdd((forecast.Name, quantity, threshold, horizon), _ =>
            forecast.Backtests.Any(series => series.Horizon == horizon) ? Score(forecast, quantity, threshold, horizon) : null
        );

    private RecordLine? Score(LatestForecast forecast, Quantity? quantity, Threshold? threshold, int horizon)
    {
        var (history, definition) = (outlook.History, outlook.Definition);
        ForecastSeries Made(Func<int, ForecastSeries> yields) =>
            definition.Study.Counted(quantity is null ? yields(horizon) : history.Forecasts(quantity, horizon, yields));
        var own = Made(step => forecast.Backtests.First(series => series.Horizon == step));
        var walk = Made(step =>
            threshold is null
                ? NoChange.Of(history.Actual, step, definition.HoldsAverages())
                : _steps.RandomWalk(step, definition.HoldsAverages(), floorOf: forecast.Name)
        );
        var outcomes = quantity is null ? history.Actual : history.Outcomes(quantity, horizon);
        var cell = NoChange.Against(own, walk, outcomes)[^1];
        return cell.Count == 0 ? null : new(cell, threshold is null ? [] : BrierScore.Against(own, walk, outcomes, threshold));
    }
}
