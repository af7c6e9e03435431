using Grid.Numerics.Panels;
using OxyPlot.Axes;

namespace Grid.Client.Report;

/// <summary>A bottom axis whose marks are those that markets use: tenors, or the ends of months and the starts of years.</summary>
internal sealed class MarkedAxis : LinearAxis
{
    /// <summary>The share of the axis that one letter of a label takes.</summary>
    private const double Letter = 0.017;

    private const int MostDates = 5;
    private const int MostYears = 9;

    /// <summary>Those that come first keep their label where there is no room for all.</summary>
    private static readonly double[] Familiar = [120, 24, 3, 60, 12, 360, 6, 240, 36, 84, 1];

    private readonly Dictionary<double, string> _labels;

    private MarkedAxis(double from, double to, Dictionary<double, string> labels)
    {
        var padding = 0.015 * (to - from);
        (Minimum, Maximum) = (from - padding, to + padding);
        Position = AxisPosition.Bottom;
        LabelFormatter = place => labels.GetValueOrDefault(place, "");
        _labels = labels;
    }

    /// <summary>Where a maturity lies. The logarithm gives the short end, where curves bend, as much room as the long.</summary>
    public static double Place(double months) => Math.Log(months + 6);

    /// <param name="maturities">Two or more, ascending.</param>
    public static MarkedAxis OfMaturities(double[] maturities)
    {
        var (from, to) = (Place(maturities[0]), Place(maturities[^1]));
        var labels = new Dictionary<double, string>();
        foreach (var months in Familiar.Intersect(maturities).Append(maturities[0]).Append(maturities[^1]).Concat(maturities))
        {
            var (place, label) = (Place(months), Words.Tenor(months));
            if (labels.All(other => Math.Abs(other.Key - place) / (to - from) > Letter * (1 + (label.Length + other.Value.Length) / 2.0)))
            {
                labels[place] = label;
            }
        }

        return new(from, to, labels);
    }

    public static MarkedAxis OfDates(DateOnly from, DateOnly to)
    {
        var months = new Period(QuoteCalendar.MonthOf(from), QuoteCalendar.MonthOf(to)).Months();
        DateOnly[] Within(IEnumerable<DateOnly> dates) => [.. dates.Where(date => from <= date && date <= to)];
        DateOnly[] Ends(int step) =>
            Within(months.Where(month => month.Number % step == 0).Select(month => QuoteCalendar.DayOf(month, QuoteCalendar.LastDay)));
        var years = Within(months.Where(month => month.Number == 1).Select(month => QuoteCalendar.DayOf(month, 1)));
        var yearStep = 1 + years.Length / MostYears;
        var labels = Array.Find([Ends(1), Ends(3), Ends(6)], ends => ends.Length <= MostDates) is { } few
            ? few.ToDictionary(date => (double)date.DayNumber, Words.Date)
            : years.Where(date => date.Year % yearStep == 0).ToDictionary(date => (double)date.DayNumber, date => $"{date.Year}");
        return new(from.DayNumber, to.DayNumber, labels);
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        majorLabelValues = majorTickValues = [.. _labels.Keys.Order()];
        minorTickValues = [];
    }
}
