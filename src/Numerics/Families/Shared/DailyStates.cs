using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Plain;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Shared;

/// <summary>
/// The states of a monthly filter on single days. A day's curve updates its month's prediction x(t|t−1), as if the month ended
/// on that day. So a day sees only itself and earlier months, and a month's last day gives x(t|t).
/// </summary>
internal static class DailyStates
{
    /// <param name="path">The filter's, from the month <paramref name="first"/>.</param>
    /// <param name="update">The filter's step from a predicted state and a curve.</param>
    public static double[][] Of(
        StateSpaceSystem system,
        FilterPath path,
        Month first,
        DailyYields days,
        Func<Gaussian, double[], Gaussian> update
    )
    {
        Gaussian[] predicted = [.. path.Predicted, PlainFilter.Predict(system, path.Filtered[^1], [])];
        return [.. days.Months.Select((month, day) => update(predicted[month - first], days.Curve(day).ToArray()).Mean.ToArray())];
    }
}
