using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Joint;

/// <summary>What a portfolio may gain by one horizon, in the units of its amounts.</summary>
/// <param name="Carry">The gain if the curve stays as it is, so that the flows earn their yields and roll down it.</param>
/// <param name="CurveChange">What the forecast curve adds to that.</param>
/// <param name="Surprise">The law of the gain less the sum of the two.</param>
internal sealed record PortfolioGain(double Carry, double CurveChange, YieldLaw Surprise)
{
    private const int TailSlices = 400;

    public double Expected => Carry + CurveChange;

    public (double Lower, double Upper) Band(double level) =>
        (Expected + Surprise.Band(level).Lower, Expected + Surprise.Band(level).Upper);

    /// <summary>The gain that this percentage of outcomes, 50 or more, exceed.</summary>
    public double Limit(double level) => Band(2 * level - 100).Lower;

    /// <summary>The mean gain of the other outcomes. The shares are squares of even steps, which crowds them into the far tail.</summary>
    public double MeanBeyond(double level) =>
        Enumerable
            .Range(0, TailSlices)
            .Select(slice => (slice + 0.5) / TailSlices)
            .Average(step => 2 * step * (Expected + Surprise.At(Surprise.Shape.Quantile(step * step * (1 - level / 100)))));
}

/// <summary>How the same portfolio, with the same times to its flows, fared against its laws from earlier origins.</summary>
/// <param name="Trials">Each origin's law of the portfolio's worth, and the worth that came to pass.</param>
internal sealed record PortfolioRecord((YieldLaw Law, double Outcome)[] Trials)
{
    public int Breaches(double level) => Trials.Count(trial => trial.Outcome < trial.Law.Band(2 * level - 100).Lower);

    public double Coverage(double level) => (double)Trials.Count(trial => trial.Law.Holds(level, trial.Outcome)) / Trials.Length;
}

/// <summary>A portfolio on the last curve of a sample, and on its forecasts.</summary>
internal sealed class PortfolioRisk(CurveHistory history, Portfolio portfolio)
{
    /// <summary>A record needs only the side of a limit on which an outcome fell.</summary>
    private const int RecordDraws = 1024;

    private readonly Portfolio _monthly = portfolio.OnWholeMonths();

    public double Value { get; } = history.ValueIn(history.Actual.Last, portfolio);

    /// <summary>In years.</summary>
    public double Duration => history.ValueIn(history.Actual.Last, portfolio.TimeWeighted()) / Value;

    /// <summary>Null if a fit failed, or the forecast lacks a maturity that the prices need.</summary>
    public PortfolioGain? Gain(JointLaw law, int horizon)
    {
        var worth = new ValueLaw(law, history.NodesAt(law.Origin), _monthly with { Elapsed = horizon }).Of([horizon]);
        if (worth is not { Yields: [not double.NaN and var centre] })
        {
            return null;
        }

        var surprise = worth with
        {
            Yields = [0],
            Sampled = worth.Sampled is { } own ? own with { Values = Array.ConvertAll(own.Values, value => value - centre) } : null,
        };
        var carry = Expected(history.Actual.Row(law.Origin).ToArray(), horizon);
        return new(carry, Expected(law.CurveAt(horizon)!.Yields, horizon) - carry, new(surprise, 0));
    }

    /// <summary>The gain if these are the yields at the horizon.</summary>
    public double Expected(double[] yields, int horizon) =>
        (portfolio with { Elapsed = horizon }).On(CurveSet.Of(history.NodesAt(history.Actual.Last), yields))[0] - Value;

    /// <summary>An outcome is priced off the maturities of its origin, so that one that comes or goes moves no price.</summary>
    /// <param name="backtest">Of the yields.</param>
    public PortfolioRecord Record(ForecastSeries backtest)
    {
        var (horizon, later) = (backtest.Horizon, _monthly with { Elapsed = backtest.Horizon });
        ValueLaw Law(Month origin) =>
            new(history.LawFrom(origin, _ => backtest.At(origin)), history.NodesAt(origin), later) { Draws = RecordDraws };
        var laws = CurveHistory.Forecasts(backtest.Within(history.Actual.Period), origin => Law(origin).Of([horizon]));
        return new([
            .. from origin in laws.Origins().Months()
            where laws.At(origin)?.Sampled is not null
            let outcome = history.ValueIn(origin + horizon, later, readAsIn: origin)
            where !double.IsNaN(outcome)
            select (new YieldLaw(laws.At(origin)!, 0), outcome),
        ]);
    }
}
