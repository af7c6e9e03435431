using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>Makes of each day's quotes what the reader makes of a month's.</summary>
/// <param name="starts">For each wanted maturity, the month in which it becomes known.</param>
internal sealed class DayReading(DailyYields quoted, CurveRecipe recipe, Month[] starts)
{
    /// <summary>Each day is judged by itself and the days before. It has only its own quotes, so none is stale.</summary>
    private readonly List<SuspectQuote> _wild =
        recipe.Options.SuspectQuotes == Treatment.Keep
            ? []
            : SuspectQuotes.Find(quoted.Curves, dayOf: null).FindAll(recipe.Uses);

    /// <summary>In words, without the days that stand for months, which are judged as months.</summary>
    public IEnumerable<string> WildQuotes(QuoteCalendar calendar) =>
        _wild.Where(quote => !calendar.Dates.Contains(DateOf(quote.Month))).Select(quote => quote.On(Words.Date(DateOf(quote.Month))));

    /// <summary>
    /// The days that have a yield at the maturities of the months. A month's last day takes the month's own curve,
    /// in which a maturity that was not quoted on that day has its quote of an earlier one.
    /// </summary>
    public DailyYields Beside(YieldPanel months, QuoteCalendar calendar)
    {
        var made = recipe
            .Apply(quoted.Curves, _wild, FirstRows(months.First), row => Words.Date(DateOf(row)), notes: [])
            .Keep(new(months.Maturities));
        var days = new SortedDictionary<DateOnly, (Month Month, double[] Curve)>();
        foreach (var (day, date) in quoted.Dates.Index())
        {
            days[date] = (quoted.Months[day], made.Row(made.First + day).ToArray());
        }

        foreach (var month in months.Period.Months())
        {
            days[calendar.AsOf(month)] = (month, months.Row(month).ToArray());
        }

        var kept = days.Where(day => !day.Value.Curve.All(double.IsNaN)).ToArray();
        return new(
            Array.ConvertAll(kept, day => day.Key),
            Array.ConvertAll(kept, day => day.Value.Month),
            months with { Values = kept.SelectMany(day => day.Value.Curve).ToArray() }
        );
    }

    private DateOnly DateOf(Month row) => quoted.Dates[row - quoted.Curves.First];

    /// <summary>A maturity that becomes known within the sample does so on the day of its first quote.</summary>
    private Month[] FirstRows(Month firstMonth)
    {
        var firstQuotes = quoted.Curves.Maturities.Zip(quoted.Curves.FirstQuotes()).ToDictionary();
        return [.. recipe.Wanted.Zip(starts, (maturity, start) => start > firstMonth ? firstQuotes[maturity] : quoted.Curves.First)];
    }
}
