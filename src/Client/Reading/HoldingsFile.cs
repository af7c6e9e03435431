using System.Globalization;
using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Labels;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Client.Reading;

/// <summary>One row of a file of holdings.</summary>
/// <param name="Months">To its maturity.</param>
/// <param name="Coupon">In percent a year; zero for a cash flow.</param>
/// <param name="Coupons">How many are paid in a year.</param>
internal sealed record Holding(double Months, double Amount, double Coupon, int Coupons);

/// <summary>Reads bonds (maturity, coupon, amount) or cash flows (maturity, amount). Columns may come in any order.</summary>
internal sealed partial class HoldingsFile
{
    /// <summary>No bond runs for more years, so a larger bare number shows that they all are months.</summary>
    private const double MostYears = Limits.LongestMaturity / 12;

    private const double LargestAmount = 1e18;
    private const RegexOptions Plain = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private readonly Sheet _sheet;
    private readonly Row _header;
    private readonly Row[] _rows;
    private readonly int _maturity;
    private readonly int _amount;
    private readonly int? _coupon;
    private readonly int? _frequency;
    private readonly char _mark;

    private HoldingsFile(Sheet sheet, Row header, DecimalMark? mark)
    {
        _sheet = sheet;
        _header = header;

        // Notes, a row of units and a repeated header have no digit in the columns that count.
        (_maturity, _amount) = (Column(MaturityWords())!.Value, Column(AmountWords())!.Value);
        (_coupon, _frequency) = (Column(CouponWords()), Column(FrequencyWords()));
        bool IsHolding(Row row) =>
            row.Cells.Count(cell => cell.Length > 0) > 1
                ? Columns.Any(column => row[column].Any(char.IsAsciiDigit))
                : Columns.Any(column => row[column].Length < 12 && row[column].Any(char.IsAsciiDigit));
        bool IsTotal(Row row) => !row[_maturity].Any(char.IsAsciiDigit) && row.Cells.Any(cell => Names(TotalWords(), cell));
        Row Bare(Row row) => row with { Cells = [.. row.Cells.Select((cell, column) => column == _amount ? WithoutCurrency(cell) : cell)] };
        _rows = [.. sheet.Rows.Where(row => row.Line > header.Line && IsHolding(row) && !IsTotal(row)).Select(Bare)];
        _mark = MarkOf(mark);
    }

    private int[] Columns => [.. new[] { _maturity, _amount, _coupon, _frequency }.OfType<int>()];

    /// <param name="coupons">In a year, of a bond whose row does not say.</param>
    /// <param name="calendar">That of the yields, whose last quotes are today's.</param>
    public static Holding[] Read(InputFile file, ReadOptions options, int coupons, QuoteCalendar calendar, Action<Note> note)
    {
        static bool IsHeader(Row row) => new[] { MaturityWords(), AmountWords() }.All(words => row.Cells.Any(cell => Names(words, cell)));
        var tables = file.Sheets().Where(sheet => sheet.Rows.Any(IsHeader)).ToArray();
        if (tables is not [var sheet])
        {
            throw new RefusedException(
                tables.Length > 1
                    ? $"{file.Name}: several sheets hold holdings. Keep one."
                    : $"{file.Name}: no row has the headings maturity and amount. Write bonds as in the lines `maturity,coupon,amount` "
                        + "and `10Y,4.25,1000000`, and cash flows without the coupon."
            );
        }

        var (table, notes) = (new HoldingsFile(sheet, sheet.Rows.First(IsHeader), options.DecimalMark), new List<string>());
        if (table._rows.Length is 0 or > Limits.Holdings)
        {
            throw sheet.Fault($"there must be 1 to {Limits.Holdings:N0} holdings below the headings.");
        }

        table.CheckOtherColumns(notes);
        var months = table.Maturities(options.DateOrder, calendar, notes);
        Holding[] holdings = [.. table._rows.Zip(months, (row, due) => table.HoldingOf(row, due, coupons))];
        if (holdings.Sum(holding => 1 + (holding.Coupon == 0 ? 0 : holding.Months * holding.Coupons / 12)) > Limits.CashFlows)
        {
            throw sheet.Fault($"its bonds make more than the limit of {Limits.CashFlows:N0} payments.");
        }

        notes.Distinct().ToList().ForEach(text => note($"{sheet.Name}: {text}"));
        return holdings;
    }

    private static bool Names(Regex words, string heading) => words.IsMatch(Separators().Replace(heading, " ").Trim());

    [GeneratedRegex(@"[\W_]+")]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"^((maturity|tenor|term|time)( (in )?(years|months))?|((maturity|payment|due) )?date|(years|months)( to maturity)?)$",
        Plain
    )]
    private static partial Regex MaturityWords();

    [GeneratedRegex(@"^(amounts?|(face|nominal|notional|principal|par)( value| amount)?|(cash ?)?flows?)( [a-z]{3})?$", Plain)]
    private static partial Regex AmountWords();

    [GeneratedRegex(@"^(coupon|cpn)( rate)?( (in )?(percent|pct))?$", Plain)]
    private static partial Regex CouponWords();

    [GeneratedRegex(@"^((coupon )?(frequency|freq)|coupons( (a|per) year)?)$", Plain)]
    private static partial Regex FrequencyWords();

    [GeneratedRegex("^((grand |sub ?)?totals?|sum|summe)$", Plain)]
    private static partial Regex TotalWords();

    [GeneratedRegex("^(short|sell|sold|pay|liability|outflow)$", Plain)]
    private static partial Regex ShortWords();

    private static string WithoutCurrency(string cell) =>
        string.Concat(cell.Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.CurrencySymbol)).Trim();

    private int? Column(Regex words) =>
        _header.Cells.Index().Where(cell => Names(words, cell.Item)).ToArray() switch
        {
            [] => null,
            [var only] => only.Index,
            [var first, var second, ..] =>
                throw _sheet.Fault(_header.Line, $"{Sheet.Quote(first.Item)} and {Sheet.Quote(second.Item)} mean the same. Keep one."),
        };

    /// <summary>Only amounts have thousands, so a mark in any other number is a decimal one. A workbook's numbers have points.</summary>
    private char MarkOf(DecimalMark? stated)
    {
        char? Proof(Row row, int column) =>
            NumberText.DecimalMark(row[column])
            ?? (column == _amount || !NumberText.LooksNumeric(row[column]) ? null : row[column].Where(".,".Contains).Cast<char?>().Min());
        var mark = _rows.SelectMany(_ => Columns, Proof).FirstOrDefault(proof => proof is not null)
            ?? stated switch
            {
                null => _sheet.Title is null ? null : '.',
                _ => (char?)(stated == DecimalMark.Comma ? ',' : '.'),
            };
        bool IsAmbiguous(Row row) => row[_amount].AsSpan().ContainsAny('.', ',') && NumberText.LooksNumeric(row[_amount]);
        return mark is null && Array.Find(_rows, IsAmbiguous) is { } row
            ? throw _sheet.Fault(
                row.Line,
                $"the mark in {Sheet.Quote(row[_amount])} may set off thousands or decimals. Leave out thousands marks, "
                    + "or pass --decimal-mark point or comma."
            )
            : mark ?? '.';
    }

    /// <summary>Without a column of coupons, any other column of numbers may be that one under another name.</summary>
    private void CheckOtherColumns(List<string> notes)
    {
        var others = _header.Cells.Index().Where(cell => cell.Item.Length > 0 && !Columns.Contains(cell.Index)).ToArray();
        foreach (var (column, heading) in others)
        {
            if (_coupon is null && _rows.Any(row => NumberText.LooksNumeric(row[column])))
            {
                throw _sheet.Fault(_header.Line, $"if {Sheet.Quote(heading)} holds coupons, head it 'coupon'. Otherwise take it out.");
            }

            if (Array.Find(_rows, row => Names(ShortWords(), row[column])) is { } sold)
            {
                throw _sheet.Fault(sold.Line, $"{Sheet.Quote(sold[column])} is not read. Make its amount negative, and drop that column.");
            }

            var isCurrency = Words.Match(heading, ["currency", "ccy"]) is not null;
            if (isCurrency && Array.Find(_rows, row => Words.Match(row[column], [_rows[0][column]]) is null) is { } foreign)
            {
                throw _sheet.Fault(foreign.Line, "it has another currency than the first holding, and one curve prices only one.");
            }
        }

        notes.AddRange(others.Take(1).Select(_ => $"not read: {Words.Some(others.Select(cell => Sheet.Quote(cell.Item)), 8)}"));
    }

    /// <summary>By row, in months from today.</summary>
    private double[] Maturities(DateOrder? order, QuoteCalendar calendar, List<string> notes)
    {
        bool IsBare(Row row) => NumberText.TryParse(row[_maturity], _mark, out var number) && number <= Limits.LongestMaturity;
        var months = _rows.Where(IsBare).ToDictionary(row => row, row => Number(row, _maturity));
        var unit = months.Count > 0 ? BareUnit(months, notes) : 1;
        months = months.ToDictionary(bare => bare.Key, bare => unit * bare.Value);
        var dates = new List<(DateText Text, Row Row)>();
        foreach (var row in _rows.Where(row => !IsBare(row)))
        {
            if (DateText.Parse(row[_maturity]) is { } date)
            {
                dates.Add(date.Year >= 100 ? (date, row) : throw NotA(row, _maturity, "date with a year of four digits"));
            }
            else
            {
                months[row] = MaturityLabel.Parse(row[_maturity]) is { Evidence: Evidence.Words, Maturity: { } label }
                    ? label
                    : throw NotA(row, _maturity, "time such as 18M or 10Y, or a date");
            }
        }

        var origin = calendar.First + (calendar.Dates.Length - 1);
        foreach (var (month, day, row) in DateColumn.Resolve(_sheet, dates, _maturity, order, notes, isHistory: false))
        {
            var date = QuoteCalendar.DayOf(month, day > 0 ? day : QuoteCalendar.LastDay);
            months[row] = date <= calendar.AsOf(origin) ? throw NotA(row, _maturity, $"date after {Words.Date(calendar.AsOf(origin))}")
                : month - origin > Limits.LongestMaturity ? double.PositiveInfinity
                : calendar.MonthsAhead(origin, date);
        }

        return Array.ConvertAll(_rows, row =>
            months[row] is >= 0 and <= Limits.LongestMaturity ? months[row] : throw NotA(row, _maturity, $"time of 0 to {MostYears} years")
        );
    }

    /// <summary>In months.</summary>
    private int BareUnit(Dictionary<Row, double> numbers, List<string> notes)
    {
        bool Says(string unit) => _header[_maturity].Contains(unit, StringComparison.OrdinalIgnoreCase);
        if (Says("years") || Says("months"))
        {
            return Says("years") ? 12 : 1;
        }

        notes.Add("maturities without a unit are read as months");
        var first = numbers.Keys.MinBy(row => row.Line)!;
        return numbers.Values.Max() > MostYears
            ? 1
            : throw _sheet.Fault(
                first.Line,
                $"the maturity {Sheet.Quote(first[_maturity])} may be years or months. Write each with its unit, as in 10Y or 18M, "
                    + "or head the column 'years' or 'months'."
            );
    }

    private Holding HoldingOf(Row row, double months, int usualCoupons)
    {
        var isRagged = _sheet.SpaceSeparated && row.Cells.Length != _header.Cells.Length;
        if (isRagged || row.Cells.Skip(_header.Cells.Length).Any(cell => cell.Length > 0))
        {
            throw _sheet.Fault(row.Line, $"it has {row.Cells.Length} cells under {_header.Cells.Length} headings.");
        }

        var amount = Number(row, _amount);
        var coupon = _coupon is { } rate ? Number(row, rate) : 0;
        var coupons = _frequency is { } count && row[count].Length > 0 && coupon != 0 ? Number(row, count) : usualCoupons;
        return Math.Abs(amount) > LargestAmount ? throw NotA(row, _amount, $"number below {LargestAmount:0e0}")
            : coupon is < 0 or > 100 ? throw NotA(row, _coupon!.Value, "coupon of 0 to 100 percent a year")
            : !double.IsInteger(coupons) || coupons is < 1 or > 12 ? throw NotA(row, _frequency!.Value, "count of 1 to 12 coupons a year")
            : new(months, amount, coupon, (int)coupons);
    }

    private double Number(Row row, int column) =>
        NumberText.TryParse(row[column], _mark, out var number)
            ? number
            : throw NotA(row, column, $"number with the decimal mark '{_mark}'");

    private RefusedException NotA(Row row, int column, string expected) =>
        _sheet.Fault(row.Line, $"under {Sheet.Quote(_header[column])}, {Sheet.Quote(row[column])} is not a {expected}.");
}
