using Grid.Client.Reading;
using Grid.Grains.Contracts;

namespace Grid.Client.Output;

/// <summary>Says when quotes that should be current are not.</summary>
internal static class DataAge
{
    /// <summary>Weekly quotes, or a long weekend and a publisher's delay, are never older.</summary>
    private const int MostDays = 10;

    private const int MostDaysIfMonthly = 31 + MostDays;

    public static string? Of(DateOnly lastQuote, bool isDaily = true) =>
        DateOnly.FromDateTime(DateTime.Today).DayNumber - lastQuote.DayNumber is var days && days > (isDaily ? MostDays : MostDaysIfMonthly)
            ? $"The quotes of {Words.Date(lastQuote)} are {Words.Count(days, "day")} old."
            : null;

    /// <summary>A sample that is told where to end is as old as it was meant to be.</summary>
    public static IEnumerable<string> OfForecast(RunDefinition definition, YieldSelection sample) =>
        sample.To is null && !definition.Simulated && Of(definition.Dates().Dates[^1], definition.Dates().IsDaily) is { } age ? [age] : [];
}
