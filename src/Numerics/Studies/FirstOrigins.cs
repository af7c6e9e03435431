using Grid.Numerics.Panels;

namespace Grid.Numerics.Studies;

/// <summary>Where a backtest starts when its study does not say, or says what the sample cannot bear.</summary>
internal static class FirstOrigins
{
    public const int ShortestFirstWindow = 36;

    /// <summary>Half the sample, but at least five years if there are that many, and at most fifteen.</summary>
    public static Month Usual(YieldPanel yields, int longestHorizon)
    {
        var months = Math.Clamp(yields.Months / 2, Math.Min(60, yields.Months * 2 / 3), 180);
        return yields.First + (Math.Clamp(months, ShortestFirstWindow, yields.Months - longestHorizon) - 1);
    }

    /// <summary>For the backtest behind today's forecast: as in a run, or the last month if the sample is too short for one.</summary>
    public static Month OfRecord(Month? wanted, YieldPanel yields, int longestHorizon)
    {
        if (wanted is { } own && own - yields.First + 1 >= ShortestFirstWindow && own <= yields.Last)
        {
            return own;
        }

        return yields.Months >= ShortestFirstWindow + longestHorizon ? Usual(yields, longestHorizon) : yields.Last;
    }
}
