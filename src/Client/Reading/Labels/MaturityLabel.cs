using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Labels;

/// <summary>How a maturity is known, from the weakest to the strongest.</summary>
internal enum Evidence
{
    None,

    /// <summary>A number without a unit: 120, y10, or the 10 in which GDBR10 differs from GDBR2.</summary>
    Number,

    /// <summary>What looks like a number and a unit inside a code: GVSK3MON.</summary>
    Code,

    /// <summary>A code whose publisher's scheme is known: DGS10.</summary>
    KnownCode,

    /// <summary>A number and a unit that stand by themselves: 3M, "0.25 yrs", 10年.</summary>
    Words,

    /// <summary>The user said so.</summary>
    Given,
}

/// <summary>What one label or description says of a series.</summary>
/// <param name="Maturity">In months, unless <see cref="IsBare"/>.</param>
internal readonly partial record struct MaturityLabel(SeriesKind Kind, double? Maturity = null, Evidence Evidence = Evidence.None)
{
    public const double Day = 12.0 / 365;
    public const double BusinessDay = 12.0 / 252;
    public const double Week = 12.0 / 52;

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int LongestLabel = 600;

    private const string Unit =
        @"(?<unit>(?:(?<year>years?|yrs?|y|yt(?==)|jahre?n?|j|ans?|a[ñn]os?|ann[io]|jaar|år)"
        + @"|(?<month>months?|mn?ths?|mo[ns]?|monate?n?|mois|mes(?:es|[ei])?|maanden|m|mt(?==))"
        + @"|(?<week>weeks?|wks?|wochen?|w)|(?<day>days?|tage?|jours?|d[ií]as?|d))(?![a-zà-ÿ])"
        + @"|(?<year>[年년])|(?<month>[ヶかカケ个個]?月|개월)|(?<week>[周週주])|(?<day>[日天일]))";

    public bool IsBare => Evidence == Evidence.Number;

    /// <summary>Whether the label speaks of a range, such as "1 to 3 year", which is no maturity.</summary>
    public bool IsRange { get; init; }

    /// <summary>The label around its maturity, where that is written as a number and a unit.</summary>
    public NumberInLabel? Place { get; init; }

    public static MaturityLabel Parse(string label)
    {
        label = label.Length > LongestLabel ? label[..LongestLabel] : label;
        if (Bare().Match(label) is { Success: true } bare)
        {
            return new(SeriesKind.Nominal, Amount(bare), Evidence.Number);
        }

        if (SeriesCodes.Read(label) is { } coded)
        {
            return coded;
        }

        var (kind, text) = (KindWords.Of(label), NumberWords.InDigits(label));
        if (OpenRange().IsMatch(text) || ClosedRange().Matches(text).Any(range => Amount(range, "from") < Amount(range)))
        {
            return new(kind) { IsRange = true };
        }

        if (YearsAndMonths().Match(text) is { Success: true } both)
        {
            return new(kind, 12 * Amount(both, "years") + Amount(both), Evidence.Words);
        }

        if (UnitFirst().Match(text) is { Success: true } prefixed)
        {
            return new(kind, Months(prefixed), Evidence.Code);
        }

        // No maturity is a thousand years: that is a date, as in 2015年1月.
        var spans = Span().Matches(CalendarDate().Replace(text, date => new string(' ', date.Length))).ToArray();
        var words = Array.FindAll(spans, span => StandsAlone(text, span));
        var best = words.Length > 0 ? words : spans;
        if (best.Select(Months).Distinct().Count() != 1)
        {
            return new(kind);
        }

        return new(kind, Months(best[0]), words.Length > 0 ? Evidence.Words : Evidence.Code)
        {
            Place = new(text[..best[0].Index], Amount(best[0]), best[0].Groups["unit"].Value, text[(best[0].Index + best[0].Length)..]),
        };
    }

    /// <summary>A count of days in months. A multiple of 30 counts 360 days to the year, unless it is one of 365 too.</summary>
    public static double FromDays(double days) => days % 30 == 0 && days % 365 != 0 ? days / 30 : days * Day;

    /// <summary>Whether two maturities in months are the same but for rounding, as 4 weeks and 1 month are.</summary>
    public static bool Agree(double first, double second) => Math.Abs(first - second) <= 0.08 + 0.015 * Math.Max(first, second);

    private static bool StandsAlone(string text, Match span)
    {
        static bool Joins(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.';
        var after = text.AsSpan(span.Index + span.Length).TrimStart('.');
        return (span.Index == 0 || !Joins(text[span.Index - 1])) && (after.IsEmpty || !Joins(after[0]));
    }

    private static double Amount(Match match, string group = "amount") =>
        double.Parse(match.Groups[group].Value.Replace(',', '.'), CultureInfo.InvariantCulture);

    private static double Months(Match match) =>
        Amount(match)
        * match.Groups switch
        {
            var unit when unit["year"].Success => 12,
            var unit when unit["week"].Success => Week,
            var unit when unit["day"].Success => Day,
            _ => 1,
        };

    [GeneratedRegex(
        @"^(?:(?:x|y|r|z|yield|yld|mat|maturity|zero|spot)[ _.(]?)?(?<amount>[0-9]{1,5}(?:[.,][0-9]+)?(?:e-[0-9]{1,2})?)\)?$",
        AnyCase
    )]
    private static partial Regex Bare();

    /// <summary>R writes "10 Yr" as X10.Yr, but a single letter after a point is a code's frequency.</summary>
    [GeneratedRegex(
        @"(?<![0-9]|[0-9][.,])(?<amount>[0-9]{1,5}(?:[.,][0-9]+)?|(?<=^| )\.[0-9]+)(?:[-_ ]{0,3}|\.(?=[a-z]{2}))" + Unit,
        AnyCase
    )]
    private static partial Regex Span();

    [GeneratedRegex(@"[0-9]{4} ?[年년]( ?[0-9]{1,2} ?[月월]( ?[0-9]{1,2} ?[日일])?)?")]
    private static partial Regex CalendarDate();

    [GeneratedRegex(
        @"(?<![a-z0-9]|[0-9][.,])(?<from>[0-9]{1,3}(?:[.,][0-9]+)?)(?: ?[a-z]{0,6}?[ _]?(?:to|bis|tot)[ _]?| (?:à|a|and|und) | ?[-~至到] ?|_)"
            + @"(?<amount>[0-9]{1,3}(?:[.,][0-9]+)?)[-_ ]?"
            + Unit,
        AnyCase
    )]
    private static partial Regex ClosedRange();

    [GeneratedRegex(
        @"(?:(?<!\p{L})(?:over|under|above|below|up to|more than|less than|über|bis|plus de)[ ._]|[<>≤≥]=? ?)[0-9.,]{1,5}[-_ ]?"
            + Unit
            + @"|[0-9]\+ ?"
            + Unit
            + @"|[0-9] ?"
            + Unit
            + @"(?:\+| ?(?:以上|以下|以内|이상|이하|미만|초과)| (?:and|or) (?:over|more|less|longer|above))",
        AnyCase
    )]
    private static partial Regex OpenRange();

    /// <summary>
    /// Inside a longer label only in the ECB's spellings: elsewhere "10Y 3M" may be a spread, or a swap against 3-month rates.
    /// </summary>
    [GeneratedRegex(
        @"^(?<years>[0-9]{1,3}) ?(?:y|yrs?|years?|[年년]) ?(?<amount>[0-9]{1,2}) ?(?:m|mos?|months?|[ヶ个個]月|개월)$"
            + @"|(?:SR|PY|IF)_(?<years>[0-9]{1,2})Y(?<amount>[0-9]{1,2})M\b"
            + @"|(?<years>[0-9]{1,2})-year (?<amount>[0-9]{1,2})-month (?:residual )?maturity",
        AnyCase
    )]
    private static partial Regex YearsAndMonths();

    [GeneratedRegex(@"^(?:m|mo|month|(?<year>yr|year))[ _]?(?<amount>[0-9]{1,4}(?:[.,][0-9]+)?)$", AnyCase)]
    private static partial Regex UnitFirst();
}
