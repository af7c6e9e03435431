using System.IO.Enumeration;
using Grid.Client.Reading.Cells;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading.Yields;

/// <summary>The yields of one sheet: the series that make its curve, by maturity in months.</summary>
internal sealed class YieldSheet
{
    private const double LargestYield = 200;

    /// <summary>Values that some publishers write for a missing yield.</summary>
    private static readonly double[] Sentinels = [-99, -99.99, -999, -999.99, -9999, 9999];

    private readonly DatedTable _table;
    private readonly ReadOptions _options;
    private readonly LabelledSeries[] _series = [];
    private readonly double[] _maturities = [];
    private readonly CurveParameters? _parameters;

    /// <param name="wanted">The maturities that the user chose, if any.</param>
    public YieldSheet(DatedTable table, ReadOptions options, double[]? wanted)
    {
        (_table, _options) = (table, options);
        var all = LabelledSeries.Of(table);
        _parameters = options.Parameters == false ? null : CurveParameters.Find(table, all);
        if (options.Parameters == true && _parameters is null)
        {
            throw Sheet.Fault("--parameters needs series named beta0 to beta2 and tau, or beta0 to beta3, tau1 and tau2.");
        }

        if (_parameters is null || (options.Parameters is null && all.Any(series => series.Meaning.Maturity is not null)))
        {
            _series = Choose(all);
            _maturities = InMonths();
            _parameters = wanted?.Except(_maturities).Any() == true ? _parameters : null;
        }

        if (_parameters is not null)
        {
            (_series, _maturities) = (_parameters.Series, [.. (wanted ?? CurveParameters.UsualMaturities).Distinct().Order()]);
            return;
        }

        var leftOut = all.Except(_series).Where(series => series.Labels.Length > 0).Select(series => series.Name).ToArray();
        if (leftOut.Length > 0)
        {
            Notes.Add(
                $"left out {leftOut.Length} of {all.Length} series (--columns): {string.Join(", ", leftOut.Take(100).Select(name => name.Length > 40 ? Sheet.Quote(name) : name))}{(leftOut.Length > 100 ? ", …" : "")}"
            );
        }
    }

    public Sheet Sheet => _table.Sheet;

    public List<string> Notes => _table.Notes;

    public double MaturityRange => _maturities.Max() - _maturities.Min();

    /// <summary>What the sheet's name and titles call it, or else what its labels do.</summary>
    public SeriesKind Kind =>
        _table
            .Headers.SelectMany(header => header.Cells.Count(cell => cell.Length > 0) == 1 ? header.Cells : [])
            .Prepend(Sheet.Title ?? "")
            .Select(MaturityLabel.KindOf)
            .FirstOrDefault(kind => kind is not (SeriesKind.Nominal or SeriesKind.Other), _series.Min(series => series.Meaning.Kind));

    /// <summary>The months that have a row, even an empty one.</summary>
    public IEnumerable<Month> Months => _table.Rows.Select(dated => dated.Month);

    /// <summary>Each maturity's last quote of each month, in percent.</summary>
    public Dictionary<double, Dictionary<Month, double>> ReadYields()
    {
        var quoted = _parameters?.Evaluate(_maturities, _options.MaturityUnits)
            ?? _series
                .Zip(_maturities)
                .GroupBy(pair => pair.Second, pair => pair.First)
                .Select(group => new QuotedSeries(
                    group.First().Name,
                    group.Key,
                    [.. MonthlySeries.ByDay(Sheet, group.First().Name, Quotes(group)).Values]
                ));
        var curves = quoted
            .Select(series => (series.Maturity, series.Name, Quotes: MonthlySeries.LastQuotes(series.Quotes)))
            .Where(curve => curve.Quotes.Count > 0)
            .OrderBy(curve => curve.Maturity)
            .ToArray();
        if (curves.Length == 0)
        {
            throw Sheet.Fault("its columns of yields are empty.");
        }

        var units = _options.Units
            ?? GuessUnits(
                [.. curves.SelectMany(curve => curve.Quotes.Values).Select(quote => quote.Value)],
                curves[^1].Quotes,
                curves[^1].Maturity
            );
        var toPercent = units switch
        {
            YieldUnits.Decimal => 100,
            YieldUnits.BasisPoints => 0.01,
            _ => 1,
        };
        NoteFrequency(curves.SelectMany(curve => curve.Quotes.Values).Select(quote => quote.Date).MaxBy(date => (date.Month, date.Day)));

        // Rounding far below any quote's precision makes a panel the same in whatever units it came.
        return curves.ToDictionary(
            curve => curve.Maturity,
            curve =>
                curve.Quotes.ToDictionary(
                    entry => entry.Key,
                    entry =>
                        Math.Abs(entry.Value.Value * toPercent) <= LargestYield
                            ? Math.Round(entry.Value.Value * toPercent, 10) + 0.0
                            : throw Sheet.Fault(
                                entry.Value.Date.Row.Line,
                                $"{Sheet.Quote(curve.Name)} is {entry.Value.Value}, a yield of more than {LargestYield}%. Correct it, or set --units."
                            )
                )
        );
    }

    private LabelledSeries[] Choose(LabelledSeries[] all)
    {
        var wanted = all.Where(series =>
            _options.Columns?.Any(pattern => series.Labels.Any(label => FileSystemName.MatchesSimpleExpression(pattern, label))) ?? true
        );
        var candidates = wanted
            .Where(series =>
                series.Meaning.Maturity is not null && (_options.Columns is not null || series.Meaning.Kind < SeriesKind.Forward)
            )
            .ToArray();
        if (candidates.Length == 0)
        {
            var labels = string.Join(", ", all.Take(6).Select(series => Sheet.Quote(series.Name)));
            throw Sheet.Fault(
                _table.Headers.LastOrDefault()?.Line ?? _table.Rows[0].Row.Line,
                _table.Headers.Length == 0
                    ? "there is no header above the first date. Add a row that gives each column's maturity, such as 3M or 10Y."
                    : $"the file holds no yield history: none of its series ({labels}) is a yield of a named maturity{(_options.Columns is null ? "" : " that --columns asks for")}. "
                        + "Label each column of yields with its maturity, such as 3M or 10Y; forward rates and a curve's parameters are not read."
            );
        }

        var kind = (SeriesKind)Math.Max((int)SeriesKind.Nominal, (int)candidates.Min(series => series.Meaning.Kind));
        if (kind > SeriesKind.Par && _options.Columns is null)
        {
            Notes.Add(
                $"there are no nominal bond yields, so the {(kind == SeriesKind.Bill ? "bill rates" : "inflation-linked yields")} are taken"
            );
        }

        return _options.Columns is null ? Array.FindAll(candidates, series => series.Meaning.Kind <= kind) : candidates;
    }

    private double[] InMonths()
    {
        var bare = _series.Where(series => series.Meaning is { IsBare: true, Maturity: not 0 }).ToArray();
        var line = _table.Headers.LastOrDefault()?.Line ?? 1;

        // Beside labels such as M3, a Y10 can only be years.
        var units = _options.MaturityUnits
            ?? (
                bare.Length == 0 ? MaturityUnits.Months
                : bare.Length < _series.Length && bare.All(series => series.Name.StartsWith("y", StringComparison.OrdinalIgnoreCase))
                    ? MaturityUnits.Years
                : UnitGuess.OfMaturities(bare[0].Caption, [.. bare.Select(series => series.Meaning.Maturity!.Value)])
            )
            ?? throw Sheet.Fault(
                line,
                $"the maturities {string.Join(", ", bare.Take(8).Select(series => series.Name))} could be months or years. Say which with --maturity-units months or years."
            );
        if (bare.Length > 0 && _options.MaturityUnits is null)
        {
            Notes.Add($"maturities are read as {Words.Of(units)} (--maturity-units)");
        }

        // A month written as 0.083 years is a month.
        var maturities = _series
            .Select(series => series.Meaning.Maturity!.Value * (series.Meaning.IsBare && units == MaturityUnits.Years ? 12 : 1))
            .Select(months => Math.Abs(months - Math.Round(months)) < 0.045 && months > 0.5 ? Math.Round(months) : Math.Round(months, 4))
            .ToArray();
        return maturities.Max() > Limits.LongestMaturity
                ? throw Sheet.Fault(
                    line,
                    $"a maturity of {maturities.Max()} months is beyond the limit of {Limits.LongestMaturity}. Give each label its unit, such as 90D, 3M or 10Y."
                )
            : maturities.Distinct().Count() > Limits.Maturities
                ? throw Sheet.Fault(line, $"there are more than the limit of {Limits.Maturities} maturities. Choose some with --columns.")
            : maturities;
    }

    /// <summary>Where a maturity has both, zero-coupon yields go before other nominal ones.</summary>
    private IEnumerable<Quote> Quotes(IEnumerable<LabelledSeries> sameMaturity) =>
        sameMaturity
            .GroupBy(series => series.Meaning.Kind)
            .MinBy(group => group.Key)!
            .SelectMany(series => series.Quotes(_table).Where(quote => !IsSentinel(quote)));

    private bool IsSentinel(Quote quote)
    {
        var sentinel = Sentinels.Contains(quote.Value) && _options.Units != YieldUnits.BasisPoints;
        if (sentinel && $"{quote.Value} is read as a missing yield" is var note && !Notes.Contains(note))
        {
            Notes.Add(note);
        }

        return sentinel;
    }

    private YieldUnits GuessUnits(double[] values, Dictionary<Month, Quote> longest, double longestMaturity)
    {
        var titles = _table.Headers.SelectMany(header => header.Cells.Count(cell => cell.Length > 0) <= 2 ? header.Cells : []);
        var signs = _series.SelectMany(series => series.Rows.Take(50).Select(dated => dated.Row[series.Column]));
        var units = UnitGuess.Stated(_series.SelectMany(series => series.Labels).Concat(signs))
            ?? UnitGuess.Stated(titles)
            ?? UnitGuess.OfYields(values, [.. longest.OrderBy(entry => entry.Key).Select(entry => entry.Value.Value)], longestMaturity)
            ?? throw Sheet.Fault(
                $"the yields lie between {values.Min()} and {values.Max()}, so they could be decimals or percent near zero. Say which with --units decimal or percent."
            );
        Notes.Add($"yields are read as {Words.Of(units)} (--units)");
        return units;
    }

    private void NoteFrequency(Dated last)
    {
        if (_table.Rows.DistinctBy(dated => (dated.Month, dated.Day)).Count() < 2 * Months.Distinct().Count())
        {
            return;
        }

        // A month may close with a weekend and two holidays.
        Notes.Add("each month takes its last quote");
        if (last.Day < DateTime.DaysInMonth(last.Month.Year, last.Month.Number) - 4)
        {
            Notes.Add($"the last month is unfinished: its last quote is of {last} (--to {last.Month - 1} leaves it out)");
        }
    }
}
