using Grid.Numerics.Curves;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Joint;

/// <summary>The one way from a sample's yields and their forecasts to the outcomes and forecasts of quantities.</summary>
/// <param name="yields">The whole sample, which gives the correlations.</param>
/// <param name="actual">At the maturities that are forecast.</param>
internal sealed class CurveHistory(YieldPanel yields, YieldPanel actual, YieldKind kind)
{
    /// <summary>For so many months a missing end of the curve keeps its last spread to the rest.</summary>
    private const int SpreadMemory = 3;

    private readonly Month[] _firstQuotes = actual.FirstQuotes();

    public CurveMoves Moves { get; } = new(yields);

    public YieldPanel Actual => actual;

    /// <summary>Each forecast's probability of an event, in its place. Its mean squared error is the Brier score.</summary>
    public static ForecastSeries Probabilities(ForecastSeries series, Threshold threshold)
    {
        double[] Of(CurveForecast curve) =>
            [.. curve.Yields.Select((_, i) => new YieldLaw(curve, i).Probability(threshold.Value, threshold.Above))];
        return Forecasts(series, origin => series.At(origin) is { } curve ? new(Of(curve), null) : null);
    }

    /// <summary>The outcomes of <see cref="Probabilities"/>.</summary>
    public static YieldPanel Indicators(YieldPanel outcomes, Threshold threshold) =>
        outcomes with { Values = Array.ConvertAll(outcomes.Values.ToArray(), threshold.Indicator) };

    public CurveNodes NodesAt(Month month) =>
        new(
            actual.Maturities,
            Array.ConvertAll(_firstQuotes, first => first <= month),
            Array.ConvertAll(actual.Row(month).ToArray(), double.IsFinite),
            kind
        )
        {
            Spreads = SpreadsIn(month),
        };

    /// <param name="readAsIn">The month whose maturities are used, by default the same.</param>
    public double ValueIn(Month month, ICurveValue value, Month? readAsIn = null) =>
        value.On(CurveSet.Of(NodesAt(readAsIn ?? month), actual.Row(month).ToArray()))[0];

    /// <summary>By target month, as a panel of one maturity. A mean is over as many months as the horizon has.</summary>
    public YieldPanel Outcomes(Quantity quantity, int horizon)
    {
        double[] monthly = [.. actual.Period.Months().Select(month => ValueIn(month, quantity))];
        double Mean(int t) => t + 1 < horizon ? double.NaN : monthly[(t + 1 - horizon)..(t + 1)].Average();
        return new(actual.First, [0], quantity.IsMean ? monthly.Select((_, t) => Mean(t)).ToArray() : monthly);
    }

    /// <param name="seriesAt">One model's forecasts of the yields, at each horizon of <see cref="Quantity.Steps"/>.</param>
    public ForecastSeries Forecasts(Quantity quantity, int horizon, Func<int, ForecastSeries> seriesAt)
    {
        var series = quantity.Steps(horizon).ToDictionary(step => step, step => seriesAt((int)step));
        return Forecasts(series[horizon], origin => Forecast(LawFrom(origin, step => series[step].At(origin)), quantity, horizon));
    }

    /// <summary>A series of other forecasts from the same origins. Origins are independent, and so are worked out in parallel.</summary>
    public static ForecastSeries Forecasts(ForecastSeries like, Func<Month, CurveForecast?> from)
    {
        var curves = new CurveForecast?[like.Curves.Length];
        Parallel.For(0, curves.Length, k => curves[k] = from(like.FirstOrigin + k));
        return like with { Curves = curves };
    }

    /// <param name="curveAt">Gives the forecast so many months ahead, at the maturities of <see cref="Actual"/>.</param>
    public JointLaw LawFrom(Month origin, Func<double, CurveForecast?> curveAt) => new(Moves, origin, actual.Maturities, curveAt);

    /// <summary>Null if a fit failed.</summary>
    public CurveForecast? Forecast(JointLaw law, Quantity quantity, double horizon) =>
        new ValueLaw(law, NodesAt(law.Origin), quantity).Of(quantity.Steps(horizon));

    private double[]? SpreadsIn(Month month)
    {
        var row = actual.Row(month);
        var (first, last) = (row.IndexOfAnyExcept(double.NaN), row.LastIndexOfAnyExcept(double.NaN));
        double Spread(int i, int nearest) =>
            Enumerable
                .Range(1, SpreadMemory)
                .Select(ago => actual.At(month - ago, i) - actual.At(month - ago, nearest))
                .FirstOrDefault(double.IsFinite, double.NaN);
        return first < 0 || last - first == row.Length - 1
            ? null
            : [.. actual.Maturities.Select((_, i) => i < first ? Spread(i, first) : i > last ? Spread(i, last) : 0)];
    }
}
