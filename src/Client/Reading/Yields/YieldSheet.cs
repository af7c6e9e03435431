using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>A month's yield in percent.</summary>
/// <param name="IsDaily">Whether it was sampled from daily or weekly quotes. In a monthly file a date says little.</param>
internal readonly record struct MonthlyYield(double Value, DateOnly Date, bool IsDaily);

/// <summary>The yields of one sheet: the series that make its curve, by maturity in months.</summary>
internal sealed class YieldSheet
{
    private readonly DatedTable _table;
    private readonly ReadOptions _options;
    private readonly SheetDates _dates;
    private readonly CurveParameters? _parameters;
    private readonly LabelledSeries[] _chosen = [];

    /// <param name="wanted">The maturities that the user chose, if any.</param>
    public YieldSheet(DatedTable table, ReadOptions options, double[]? wanted)
    {
        _table = table;
        _options = options;
        _dates = new(table);
        var found = new LongTable(table).Series(options.Long) ?? MaturityColumns.Apply(table, WideTable.Series(table));
        All = Array.ConvertAll(found, series => LabelEvidence.Weigh(series, options.MaturityOf ?? []));
        _parameters = options.Parameters == false ? null : CurveParameters.Find(table, All);
        if (options.Parameters == true && _parameters is null)
        {
            throw Sheet.Fault("a curve's parameters must be named beta0 to beta2 and tau, or beta0 to beta3, tau1 and tau2.");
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
            _parameters.CheckOthers(All, isAsked: options.Parameters == true);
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
    /// What its words, codes or name show the yields to be, unless that is a continuously compounded zero-coupon yield. "1 Mo" to
    /// "30 Yr" are the US Treasury's own headings. Par yields whose coupons are not known get continuous compounding.
    /// </summary>
    public YieldKind? KnownKind
    {
        get
        {
            var labels = (_parameters?.Series ?? _chosen).SelectMany(series => series.Texts).ToHashSet();
            string[] texts = [.. labels, .. TitleCells, Path.GetFileName(Sheet.File)];
            var isNamed = texts.Any(KindWords.KnownPar().IsMatch) || labels.IsSupersetOf(["1 Mo", "7 Yr", "30 Yr"]);
            var isPar = Kind == SeriesKind.Par
                || (Kind == SeriesKind.Nominal && (isNamed || TitleCells.Any(title => KindWords.Of(title) == SeriesKind.Par)));
            var compounding =
                (isPar && isNamed) || texts.Any(KindWords.KnownSemiannual().IsMatch) ? Compounding.Semiannual
                : texts.Any(KindWords.KnownAnnual().IsMatch) ? Compounding.Annual
                : Compounding.Continuous;
            return isPar || compounding != Compounding.Continuous ? new(isPar, compounding) : null;
        }
    }

    /// <summary>Whether its codes or titles are those of monthly averages.</summary>
    public bool HoldsAverages
    {
        get
        {
            bool IsDailySeriesAveraged(LabelledSeries series) =>
                series.Texts.Any(AverageWords.DailyCode().IsMatch)
                && series.Quotes(_table).Any(quote => Math.Abs(quote.Value - Math.Round(quote.Value, 4)) > 1e-6);
            var texts = _chosen.SelectMany(series => series.Texts).Concat(TitleCells).Append(Sheet.Title ?? "");
            return _dates.DailyMonths.Count == 0 && (texts.Any(AverageWords.AreIn) || _chosen.Any(IsDailySeriesAveraged));
        }
    }

    /// <summary>The dates of the rows that have a yield.</summary>
    public QuoteDates Dates
    {
        get
        {
            var quoted = (_parameters?.Series ?? _chosen).SelectMany(series =>
                series.Rows.Where(dated => !NumberText.IsMissing(dated.Row[series.Column]))
            );
            return new([.. quoted.Select(_dates.Of).Distinct().Order()], _dates.DailyMonths);
        }
    }

    /// <summary>Those of all rows, even empty ones.</summary>
    public IEnumerable<DateOnly> RowDates => _table.AllRows.Select(_dates.Of);

    /// <summary>Those of the header that stand alone, or beside a caption.</summary>
    private IEnumerable<string> TitleCells =>
        _table.Headers.SelectMany(header => header.Cells.Count(cell => cell.Length > 0) <= 2 ? header.Cells : []);

    private IEnumerable<string> Titles =>
        _table
            .Headers.SelectMany(header => header.Cells.Count(cell => cell.Length > 0) == 1 ? header.Cells : [])
            .Prepend(Sheet.Title ?? "");

    /// <summary>By maturity, each month's last yield in percent.</summary>
    /// <param name="days">If given, it gets the yields of every day.</param>
    public Dictionary<double, Dictionary<Month, MonthlyYield>> Read(Sampling sampling, DayQuotes? days = null)
    {
        DateOnly DateOf(Quote quote) => _dates.Of(quote.Date);
        var values = new YieldValues(_table, _options);
        var series = _parameters?.Evaluate(Maturities, _options.MaturityUnits, sampling, _dates, days) ?? Quoted(values);
        var filled = Array.FindAll(series, one => one.Quotes.Length > 0);
        var merged = (filled.Length == 0 ? [] : values.InPercent(filled))
            .Where(one => one.Quotes.Length > 0)
            .GroupBy(one => one.Maturity)
            .Select(same => (Maturity: same.Key, same.First().Name, Quotes: Merged([.. same])))
            .ToArray();
        foreach (var (maturity, _, quotes) in merged)
        {
            days?.Add(maturity, quotes.Select(quote => (DateOf(quote), quote.Value)));
        }

        var curves = Array.ConvertAll(merged, one => (one.Maturity, one.Name, Quotes: sampling.Last(one.Quotes, DateOf)));
        if (curves.Length == 0 && !(Dates.Dates.FirstOrDefault() > sampling.Until))
        {
            throw Sheet.Fault("its columns of yields are empty.");
        }

        CheckSize([.. curves.SelectMany(curve => curve.Quotes.Values, (curve, quote) => (curve.Name, quote))]);
        if (_dates.DailyMonths.Count > 0)
        {
            Notes.Add(sampling.Day is { } day ? UsualGuesses.UpToDay(day) : UsualGuesses.LastQuotes);
        }

        MonthlyYield Of(Quote quote) => new(quote.Value, DateOf(quote), _dates.DailyMonths.Contains(quote.Date.Month));
        return curves
            .Where(curve => curve.Quotes.Count > 0)
            .ToDictionary(curve => curve.Maturity, curve => curve.Quotes.ToDictionary(last => last.Key, last => Of(last.Value)));
    }

    private QuotedSeries[] Quoted(YieldValues values)
    {
        var best = CurveChoice.BestAtEachMaturity(_chosen).ToArray();
        var quotes = best.Select(series => (series.Name, series.Quotes(_table).Where(quote => !values.IsSentinel(quote))));
        QuotedSeries Of(LabelledSeries series, Dictionary<int, Quote> byDay) =>
            new(series.Name, series.Meaning.Maturity!.Value, [.. byDay.Values.OrderBy(quote => quote.Date.Ordinal)], series);
        return [.. best.Zip(MonthlySeries.ByDay(_table, quotes), Of)];
    }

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
}
