using System.IO.Enumeration;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>The monthly yields of several files together. Where files overlap, the first one wins.</summary>
internal sealed class YieldFiles
{
    private readonly SortedDictionary<double, Dictionary<Month, MonthlyYield>> _yields = [];

    public YieldFiles(
        IEnumerable<InputFile> files,
        ReadOptions options,
        YieldSelection selection,
        UnfinishedMonth unfinished,
        bool withDays,
        ICollection<string> notes
    )
    {
        var inputs = files.ToArray();
        var sources = new SheetChoice(options, selection.Maturities).Of(inputs, notes);
        var sheets = sources.SelectMany(source => source.Sheets).ToArray();
        Name = string.Join(", ", inputs.Select(file => file.Name));
        Sampling = SamplingOf(sheets, options, selection.To, unfinished);
        Days = withDays ? new(Name, sheets, Sampling, selection) : null;
        foreach (var (file, own) in sources)
        {
            if (own.Length == 0)
            {
                AddExact(file, notes);
            }

            var owners = new Dictionary<(double, Month), (Sheet Sheet, double Value)>();
            foreach (var sheet in own)
            {
                var read = sheet.Read(Sampling, Days);
                if (own.Length > 1)
                {
                    CheckAgreement(sheet.Sheet, read, owners);
                }

                Add(read);
                Months.UnionWith(sheet.RowDates.SelectMany(date => new[] { Sampling.MonthOf(date), QuoteCalendar.MonthOf(date) }));
                sheet.Notes.Distinct().ToList().ForEach(note => notes.Add($"{sheet.Sheet.Name}: {note}"));
            }
        }

        if (Sampling.Day is not null)
        {
            DropLeftovers();
        }

        Kind = sheets.Select(sheet => sheet.KnownKind)
            .Concat(inputs.Select(ExactPanel.RecognisedKind))
            .FirstOrDefault(kind => kind is not null);
        HoldZeroCouponYields = sheets.Any(sheet => sheet.Kind == SeriesKind.ZeroCoupon);
        HoldAverages = sheets.Any(sheet => sheet.HoldsAverages);
        var labels = sheets
            .SelectMany(sheet => sheet.All)
            .SelectMany(series => series.Texts.Append(series.Position))
            .Concat(sheets.SelectMany(sheet => TitleEvidence.Names(sheet.Sheet)))
            .ToHashSet();
        var patterns = (options.Columns ?? []).Concat((options.MaturityOf ?? []).Select(rule => rule.Pattern).OfType<string>());
        foreach (var pattern in patterns.Where(pattern => !labels.Any(label => FileSystemName.MatchesSimpleExpression(pattern, label))))
        {
            notes.Add(
                $"{Name}: warning: {Sheet.Quote(pattern)} matches no label. The nearest is {Sheet.Quote(Words.Nearest(pattern, labels))}"
            );
        }
    }

    public string Name { get; }

    /// <summary>The months that have a row in any file, even an empty one.</summary>
    public HashSet<Month> Months { get; } = [];

    /// <inheritdoc cref="YieldSheet.KnownKind"/>
    public YieldKind? Kind { get; }

    public bool HoldZeroCouponYields { get; }

    public bool HoldAverages { get; }

    public Sampling Sampling { get; }

    /// <summary>Null unless they were asked for.</summary>
    public DayQuotes? Days { get; }

    /// <summary>Every maturity, from the first month that has a yield to the last.</summary>
    public YieldPanel Panel()
    {
        var months = _yields.Values.SelectMany(curve => curve.Keys).ToHashSet();
        if (months.Count == 0)
        {
            throw new RefusedException($"{Name}: there is no finished month of yields up to {Words.Date(Sampling.Until!.Value)}.");
        }

        var period = new Period(months.Min(), months.Max());
        if ((long)period.Length * _yields.Count > Limits.Cells)
        {
            throw new RefusedException($"{Name}: together the files have more than the limit of {Limits.Cells:N0} cells.");
        }

        var values = period
            .Months()
            .SelectMany(month => _yields.Values.Select(curve => curve.TryGetValue(month, out var yield) ? yield.Value : double.NaN));
        return new(period.From, [.. _yields.Keys], values.ToArray());
    }

    public Month FirstMonthOf(double maturity) => _yields[maturity].Keys.Min();

    /// <summary>Null unless the quote is one of daily or weekly data.</summary>
    public DateOnly? DateOf(Month month, double maturity) => _yields[maturity][month] is { IsDaily: true } quote ? quote.Date : null;

    /// <summary>By maturity, the days of a month's daily or weekly quotes.</summary>
    public IEnumerable<KeyValuePair<double, DateOnly>> DatesIn(Month month) =>
        from curve in _yields
        where curve.Value.ContainsKey(month) && curve.Value[month].IsDaily
        select KeyValuePair.Create(curve.Key, curve.Value[month].Date);

    /// <summary>The date of a month's latest quote, or its own day if it has none.</summary>
    public DateOnly AsOf(Month month) =>
        _yields.Values.Max(curve => curve.TryGetValue(month, out var quote) ? quote.Date : (DateOnly?)null) ?? Sampling.EndOf(month);

    private Sampling SamplingOf(YieldSheet[] sheets, ReadOptions options, SampleEnd? end, UnfinishedMonth unfinished)
    {
        var each = Array.ConvertAll(sheets, sheet => sheet.Dates);
        var rows = new QuoteDates(
            [.. each.SelectMany(dates => dates.Dates).Distinct().Order()],
            [.. each.SelectMany(dates => dates.DailyMonths)]
        );
        if (sheets.Length > 0 && rows.DailyMonths.Count == 0 && options.Day < QuoteCalendar.LastDay)
        {
            throw new RefusedException($"{Name}: day = {options.Day} needs daily or weekly yields, and these are monthly. Take it out.");
        }

        var sampling = Sampling.For(rows, options.Day, end, unfinished);
        return sampling.IsDaily && options.Quotes == QuoteKind.MonthlyAverage
            ? throw new RefusedException($"{Name}: these yields are daily or weekly, and so no monthly averages. Take 'quotes' out.")
            : sampling;
    }

    /// <summary>The user did not put the files of an archive in order, so none of them can win over another.</summary>
    private static void CheckAgreement(
        Sheet sheet,
        Dictionary<double, Dictionary<Month, MonthlyYield>> read,
        Dictionary<(double, Month), (Sheet Sheet, double Value)> owners
    )
    {
        foreach (
            var (maturity, month, value) in read.SelectMany(curve => curve.Value, (curve, one) => (curve.Key, one.Key, one.Value.Value))
        )
        {
            if (!owners.TryAdd((maturity, month), (sheet, value)) && owners[(maturity, month)] is var first && first.Value != value)
            {
                static string Choice(Sheet one) => Remedy.Option("--sheet", Remedy.Pattern(Path.GetFileName(one.File)));
                throw sheet.Fault(
                    $"it has {value} at {Words.Months(maturity)} in {month}, where {first.Sheet.Name} has {first.Value}. "
                        + $"Choose with {Choice(first.Sheet)} or {Choice(sheet)}; * is a wildcard."
                );
            }
        }
    }

    /// <summary>A series that ends or pauses at a month's end must not reach into the next month by its last quote.</summary>
    private void DropLeftovers()
    {
        var latest = _yields.Values.SelectMany(curve => curve.Keys).Distinct().ToDictionary(month => month, AsOf);
        foreach (var (maturity, curve) in _yields.ToArray())
        {
            var stale = curve.Where(entry =>
                entry.Value is { IsDaily: true, Date: var date }
                && QuoteCalendar.MonthOf(date) < entry.Key
                && latest[entry.Key].DayNumber - date.DayNumber > SuspectQuotes.StaleDays
            );
            stale.ToList().ForEach(entry => curve.Remove(entry.Key));
            if (curve.Count == 0)
            {
                _yields.Remove(maturity);
            }
        }
    }

    private void AddExact(InputFile file, ICollection<string> notes)
    {
        var (exact, dates) = ExactPanel.ReadYields(file);
        Dictionary<Month, MonthlyYield> Quotes(int column) =>
            exact
                .Period.Months()
                .Where(month => !double.IsNaN(exact.At(month, column)) && !(dates[month - exact.First] > Sampling.Until))
                .ToDictionary(month => month, month => new MonthlyYield(exact.At(month, column), dates[month - exact.First], false));
        Add(exact.Maturities.Select((maturity, column) => (maturity, Quotes(column))).Where(curve => curve.Item2.Count > 0).ToDictionary());
        Months.UnionWith(exact.Period.Months());
        notes.Add($"{file.Name}: {UsualGuesses.OfExactPanel(ExactPanel.IsSimulated(file))}");
    }

    /// <summary>
    /// A daily file that goes on where an earlier one stops in mid-month does not overlap it there. Nor does it overlap a monthly file
    /// in the month that the other reaches only because it is sampled before that month's end.
    /// </summary>
    private void Add(Dictionary<double, Dictionary<Month, MonthlyYield>> read)
    {
        foreach (var (maturity, quotes) in read)
        {
            if (_yields.TryAdd(maturity, quotes))
            {
                continue;
            }

            foreach (var (month, quote) in quotes)
            {
                bool GivesWay(MonthlyYield held) =>
                    quote.IsDaily && held.Date < quote.Date && (held.IsDaily || QuoteCalendar.MonthOf(held.Date) < month);
                if (!_yields[maturity].TryGetValue(month, out var held) || GivesWay(held))
                {
                    _yields[maturity][month] = quote;
                }
            }
        }
    }
}
