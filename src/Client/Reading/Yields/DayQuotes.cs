using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>Collects the yields of every day of the sample while the months are read. Where files overlap, the first one wins.</summary>
internal sealed class DayQuotes
{
    private readonly Sampling _sampling;
    private readonly DateOnly[] _dates;
    private readonly Dictionary<DateOnly, int> _rows;
    private readonly Dictionary<double, double[]> _columns = [];

    /// <summary>Refuses too few days and too many before any is read.</summary>
    public DayQuotes(string source, YieldSheet[] sheets, Sampling sampling, YieldSelection selection)
    {
        var last = selection.To is { } end ? end.Date ?? sampling.EndOf(end.Month) : DateOnly.MaxValue;
        var quoted = Array.ConvertAll(sheets, sheet => sheet.Dates);
        bool IsInSample(DateOnly date) => date <= last && !(sampling.MonthOf(date) < selection.From);
        _sampling = sampling;
        _dates = [.. quoted.SelectMany(sheet => sheet.Dates).Where(IsInSample).Distinct().Order()];
        _rows = _dates.Index().ToDictionary(day => day.Item, day => day.Index);

        // A sample that misses the data has a refusal of its own.
        bool IsDaily(QuoteDates sheet) => sheet.Dates.Where(IsInSample).CountBy(QuoteCalendar.MonthOf).Any(month => month.Value > 1);
        if (sheets.Length == 0 || (_dates.Length > 0 && !quoted.Any(IsDaily)))
        {
            throw OnlyMonthly(source);
        }

        var maturities = sheets.SelectMany(sheet => sheet.Maturities).Union(selection.Maturities ?? []).Count();
        CheckSize(_dates.Length, maturities, "--maturities");
    }

    public static RefusedException OnlyMonthly(string source) =>
        new($"{source} has one curve a month, and --daily needs daily or weekly yields. Pass such a file with --yields, or drop --daily.");

    /// <param name="option">The one that chooses these maturities.</param>
    public static void CheckSize(int days, int maturities, string option)
    {
        if ((long)days * maturities > Limits.DailyValues)
        {
            throw new RefusedException(
                $"{days:N0} days at {maturities:N0} maturities are more than the limit of {Limits.DailyValues:N0} daily values. "
                    + $"Choose fewer with {option}, or start later with --from."
            );
        }
    }

    public bool Wants(DateOnly date) => _rows.ContainsKey(date);

    public void Add(double maturity, IEnumerable<(DateOnly Date, double Yield)> quotes)
    {
        if (!_columns.TryGetValue(maturity, out var column))
        {
            _columns[maturity] = column = Array.ConvertAll(_dates, _ => double.NaN);
        }

        foreach (var (date, yield) in quotes)
        {
            if (_rows.TryGetValue(date, out var row) && double.IsNaN(column[row]))
            {
                column[row] = yield;
            }
        }
    }

    /// <summary>The days of some months and of the one after them.</summary>
    public DailyYields Panel(double[] maturities, Period months)
    {
        var dates = Array.FindAll(_dates, date => new Period(months.From, months.To + 1).Contains(_sampling.MonthOf(date)));
        var columns = Array.ConvertAll(maturities, _columns.GetValueOrDefault);
        var values = dates.Select(date => _rows[date]).SelectMany(row => columns.Select(column => column?[row] ?? double.NaN));
        return new(dates, Array.ConvertAll(dates, _sampling.MonthOf), new(months.From, maturities, values.ToArray()));
    }
}
