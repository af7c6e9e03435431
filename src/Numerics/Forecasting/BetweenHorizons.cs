namespace Grid.Numerics.Forecasting;

/// <summary>Forecasts for dates between whole months. The forecast and its variance are linear in time, as a random walk's are.</summary>
internal static class BetweenHorizons
{
    /// <param name="today">The yields at horizon zero, which are certain.</param>
    /// <param name="atWhole">The forecast so many whole months ahead; null if there is none.</param>
    public static CurveForecast? At(double horizon, double[] today, Func<int, CurveForecast?> atWhole)
    {
        var whole = (int)horizon;
        if (whole == horizon && whole > 0)
        {
            return atWhole(whole);
        }

        if ((whole == 0 ? new(today, new double[today.Length]) : atWhole(whole)) is not { } before || atWhole(whole + 1) is not { } after)
        {
            return null;
        }

        var share = horizon - whole;
        double[] yields = [.. before.Yields.Zip(after.Yields, (from, to) => double.Lerp(from, to, share))];
        double[]? deviations =
            before.Deviations is null || after.Deviations is null
                ? null
                : [.. before.Deviations.Zip(after.Deviations, (from, to) => Math.Sqrt(double.Lerp(from * from, to * to, share)))];
        return new CurveForecast(yields, deviations) { Law = after.Law }.AtLeast(after.Law?.Floor);
    }

    /// <summary>The whole horizons that <see cref="At"/> needs.</summary>
    public static IEnumerable<int> Around(double horizon) =>
        new[] { (int)horizon, (int)Math.Ceiling(horizon) }.Select(whole => Math.Max(1, whole)).Distinct();
}
