using Grid.Client.Output;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Studies;

namespace Grid.Client.Report;

/// <summary>The answer that a briefing opens with: where yields stand, where they are forecast to be, and what that is worth.</summary>
/// <param name="record">Of the first forecast, at horizons that include those around the main date.</param>
internal sealed class ForecastLead(Outlook outlook, OutlookChoice choice, AccuracyCell[] record)
{
    /// <summary>Fewer forecasts than this that do not overlap say next to nothing.</summary>
    private const int FewestTrials = 10;

    /// <summary>In percent of the random walk's error. Gains below it are seldom significant.</summary>
    private const int SmallGain = 10;

    private readonly LatestForecast _forecast = outlook.Forecasts[0];

    /// <param name="maturities">Ascending, each with a forecast. The first and the last are spoken of.</param>
    public string Of(double[] maturities)
    {
        var date = outlook.Label(choice.Main);
        if (maturities.Length == 0)
        {
            return $"{_forecast.Name} has no forecast for {date}.";
        }

        var yields = string.Join(", and ", new[] { maturities[0], maturities[^1] }.Distinct().Select(Yield));
        var between = $"Between {Caveats.LastQuote(outlook.Definition)} and {date}";
        return outlook.Baseline is null
            ? $"{between}, {_forecast.Name} expects {yields}. {Worth()}"
            : $"{between}, {_forecast.Name} on the given path expects {yields}. "
                + "A scenario has no record against the random walk, and is only as good as its path and its model.";
    }

    private static string Percent(double yield) => $"{new Rounded(yield, 2)}%";

    private string Yield(double maturity)
    {
        var (curve, i) = (outlook.At(_forecast, choice.Main)!, Array.IndexOf(outlook.Maturities, maturity));
        var (law, level) = (new YieldLaw(curve, i), choice.Levels.DefaultIfEmpty(90).Max());
        var (lower, upper) = law.Band(level);
        var today = outlook.Warnings.Today(maturity);
        string?[] asides =
        [
            outlook.IsGiven(choice.Main, maturity) ? "assumed"
            : law.Exists ? $"{level}% band {new Rounded(lower, 2)} to {new Rounded(upper, 2)}"
            : "no band",
            outlook.Baseline is { } free ? $"baseline {Percent(free.YieldOn(_forecast.Name, choice.Main.Date, maturity))}" : null,
            outlook.WarningOf(_forecast, choice.Main, i) is null ? null : "see the warning",
        ];
        var subject = $"the {(outlook.Definition.HoldsAverages() ? "monthly average " : "")}{Words.Tenor(maturity)} yield";
        var move = double.IsNaN(today) ? "reach" : $"go from {Percent(today)} to";
        return $"{subject} to {move} {Percent(curve.Yields[i])} ({string.Join("; ", asides.OfType<string>())})";
    }

    private string Worth()
    {
        var averages = outlook.Definition.HoldsAverages();
        if (!averages && outlook.Definition.Study.IsNoChange(_forecast.Name))
        {
            return "This is the random walk itself, which forecasts no change.";
        }

        var horizon = Math.Max(1, (int)Math.Round(choice.Main.Horizon));
        if (Array.Find(record, one => one.Horizon == horizon && one.Count > 0 && double.IsFinite(one.Ratio)) is not { } cell)
        {
            return "It has no record that far ahead, so nothing says that it beats the random walk.";
        }

        var gain = (int)Math.Round(100 * (1 - Math.Min(cell.Ratio, 1e6)));
        var size = gain == 0 ? "as large as" : $"{Math.Abs(gain)}% {(gain > 0 ? "smaller" : "larger")} than";
        var verdict = gain switch
        {
            _ when cell.Count < FewestTrials * horizon => "but that record is too short to judge by",
            < 0 => "so the random walk has been the better forecast",
            0 => "so it has been worth no more than that",
            < SmallGain => "a small gain that may be chance",
            _ => "a gain that need not last",
        };
        return $"In {Words.Count(cell.Count, "backtest")} since {cell.Targets!.Value.From.Year}, its errors {Words.Tenor(horizon)} ahead "
            + $"{(outlook.Maturities.Length > 1 ? "over the whole curve " : "")}were {size} "
            + $"{(averages ? "an averaged" : "the")} random walk's, {verdict}.";
    }
}
