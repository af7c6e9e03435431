using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>A month's yield in percent.</summary>
/// <param name="Day">Of the quote, if the file has several days a month. Otherwise zero, as a monthly file's days say nothing.</param>
internal readonly record struct MonthlyYield(double Value, int Day);

/// <summary>The yields of one sheet: the series that make its curve, by maturity in months.</summary>
internal sealed class YieldSheet
{
    private readonly DatedTable _table;
    private readonly ReadOptions _options;
    private readonly CurveParameters? _parameters;
    private readonly LabelledSeries[] _chosen = [];

    /// <param name="wanted">The maturities that the user chose, if any.</param>
    public YieldSheet(DatedTable table, ReadOptions options, double[]? wanted)
    {
        (_table, _options) = (table, options);
        var found = new LongTable(table).Series(options.Long) ?? WideTable.Series(table);
        All = Array.ConvertAll(found, series => LabelEvidence.Weigh(series, options.MaturityOf ?? []));
        _parameters = options.Parameters == false ? null : CurveParameters.Find(table, All);
        if (options.Parameters == true && _parameters is null)
        {
            throw Sheet.Fault("--parameters needs series named beta0 to beta2 and tau, or beta0 to beta3, tau1 and tau2.");
        }

        var notes = Notes.Count;
        if (_parameters is null || (options.Parameters is null && All.Any(series => series.Meaning.Maturity is not null)))
        {
            _chosen = new CurveChoice(table, options).Choose(All);
            Maturities = [.. _chosen.Select(series => series.Meaning.Maturity!.Value).Distinct().Order()];
            _parameters = wanted?.Except(Maturities).Any() == true ? _parameters : null;
        }

        if (_parameters is not null)
        {
            Notes.RemoveRange(notes, Notes.Count - notes);
            (_chosen, Maturities) = ([], [.. (wanted ?? CurveParameters.UsualMaturities).Distinct().Order()]);
        }
    }

    public Sheet Sheet => _table.Sheet;

    public List<string> Notes => _table.Notes;

    /// <summary>Every series of the sheet, with what its own labels say.</summary>
    public LabelledSeries[] All { get; }

    public double[] Maturities { get; } = [];

    /// <summary>What the sheet's name and titles call it, or else what its labels do.</summary>
    public SeriesKind Kind =>
        Titles
            .Select(KindWords.Of)
            .FirstOrDefault(
                kind => kind is not (SeriesKind.Nominal or SeriesKind.Price or SeriesKind.Other),
                _chosen.Select(series => series.Meaning.Kind).DefaultIfEmpty(SeriesKind.ZeroCoupon).Min()
            );

    /// <summary>
    /// Whether the words, codes or name of the file are those of par yields. "1 Mo" to "30 Yr" are the US Treasury's own headings.
    /// </summary>
    public bool HoldsParYields
    {
        get
        {
            var labels = _chosen.SelectMany(series => series.Texts).ToHashSet();
            var named = labels.Append(Path.GetFileName(Sheet.File)).Any(KindWords.KnownPar().IsMatch);
            return Kind == SeriesKind.Par || (Kind == SeriesKind.Nominal && (named || labels.IsSupersetOf(["1 Mo", "7 Yr", "30 Yr"])));
        }
    }

    /// <summary>The months that have a row, even an empty one.</summary>
    public IEnumerable<Month> Months => _table.Months;

    private IEnumerable<string> Titles =>
        _table
            .Headers.SelectMany(header => header.Cells.Count(cell => cell.Length > 0) == 1 ? header.Cells : [])
            .Prepend(Sheet.Title ?? "");

    /// <summary>Each maturity's last yield of each month, in percent.</summary>
    public Dictionary<double, Dictionary<Month, double>> ReadYields() =>
        ReadWithDays().ToDictionary(curve => curve.Key, curve => curve.Value.ToDictionary(last => last.Key, last => last.Value.Value));

    public Dictionary<double, Dictionary<Month, MonthlyYield>> ReadWithDays()
    {
        var values = new YieldValues(_table, _options);
        var series = _parameters?.Evaluate(Maturities, _options.MaturityUnits) ?? Quoted(values);
        var filled = Array.FindAll(series, one => one.Quotes.Length > 0);
        var curves = (filled.Length == 0 ? [] : values.InPercent(filled))
            .Where(one => one.Quotes.Length > 0)
            .GroupBy(one => one.Maturity)
            .Select(same => (Maturity: same.Key, same.First().Name, Quotes: MonthlySeries.LastQuotes(Merged([.. same]))))
            .ToArray();
        if (curves.Length == 0)
        {
            throw Sheet.Fault("its columns of yields are empty.");
        }

        CheckSize([.. curves.SelectMany(curve => curve.Quotes.Values, (curve, quote) => (curve.Name, quote))]);
        var daily = DailyMonths();
        if (daily.Contains(_table.Rows.Max(dated => dated.Month)))
        {
            NoteLastDay(curves.SelectMany(curve => curve.Quotes.Values).MaxBy(quote => quote.Date.Ordinal).Date);
        }

        MonthlyYield Of(Quote quote) => new(quote.Value, daily.Contains(quote.Date.Month) ? quote.Date.Day : 0);
        return curves.ToDictionary(curve => curve.Maturity, curve => curve.Quotes.ToDictionary(last => last.Key, last => Of(last.Value)));
    }

    /// <summary>The months up to which the table has two or more days a month. Later rows must not make an earlier quote stale.</summary>
    private HashSet<Month> DailyMonths()
    {
        var daily = new HashSet<Month>();
        var days = 0;
        foreach (var (earlier, rows) in _table.Rows.GroupBy(dated => dated.Month).OrderBy(rows => rows.Key).Index())
        {
            days += rows.DistinctBy(dated => dated.Day).Count();
            if (days >= 2 * (earlier + 1))
            {
                daily.Add(rows.Key);
            }
        }

        return daily;
    }

    private QuotedSeries[] Quoted(YieldValues values) =>
        [
            .. CurveChoice
                .BestAtEachMaturity(_chosen)
                .Select(series =>
                {
                    var byDay = MonthlySeries.ByDay(Sheet, series.Name, series.Quotes(_table).Where(quote => !values.IsSentinel(quote)));
                    Quote[] quotes = [.. byDay.Values.OrderBy(quote => quote.Date.Ordinal)];
                    return new QuotedSeries(series.Name, series.Meaning.Maturity!.Value, quotes, series);
                }),
        ];

    /// <summary>Series of one maturity may follow each other in time or repeat each other, but not disagree.</summary>
    private IEnumerable<Quote> Merged(QuotedSeries[] same)
    {
        if (same is [var only])
        {
            return only.Quotes;
        }

        var byDay = new Dictionary<int, (LabelledSeries Series, Quote Quote)>();
        foreach (var (series, quote) in same.SelectMany(series => series.Quotes, (series, quote) => (series.Source, quote)))
        {
            if (!byDay.TryAdd(quote.Date.Ordinal, (series, quote)) && byDay[quote.Date.Ordinal].Quote.Value != quote.Value)
            {
                var taken = _chosen.Select(chosen => chosen.Labels).ToHashSet();
                var others = Array.FindAll(All, other => other.Meaning.Maturity is not null && !taken.Contains(other.Labels));
                throw SeriesClash.Refusal(Sheet, byDay[quote.Date.Ordinal], (series, quote), _chosen, others);
            }
        }

        return byDay.Values.Select(entry => entry.Quote);
    }

    /// <summary>
    /// A few such quotes are left to the check for wild ones, if that is to remove them. Many mean that the units are wrong.
    /// </summary>
    private void CheckSize((string Name, Quote Quote)[] quotes)
    {
        var huge = Array.FindAll(quotes, entry => Math.Abs(entry.Quote.Value) > SuspectQuotes.LargestYield);
        var areFew = huge.Length <= 1 + quotes.Length / 100;
        if (huge is [var (name, quote), ..] && !(areFew && _options.SuspectQuotes == Treatment.Missing))
        {
            throw Sheet.Fault(
                quote.Date.Row.Line,
                $"{Sheet.Quote(name)} would be {quote.Value}% in {quote.Date.Month}, a yield of more than {SuspectQuotes.LargestYield}%. "
                    + $"Correct it, or set --units{(areFew ? ", or leave it out with --suspect-quotes missing" : "")}."
            );
        }
    }

    private void NoteLastDay(Dated last)
    {
        // A month may close with a weekend and two holidays.
        Notes.Add("each month takes its last quote");
        if (last.Day < DateTime.DaysInMonth(last.Month.Year, last.Month.Number) - 4)
        {
            Notes.Add($"the last month is unfinished: its last quote is of {last} (--to {last.Month - 1} leaves it out)");
        }
    }
}
