using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Yields;

/// <summary>What a series is. Of the kinds in a file only the first is taken, with zero-coupon and nominal counted as one.</summary>
internal enum SeriesKind
{
    ZeroCoupon,
    Nominal,
    Par,
    Bill,
    InflationLinked,
    Forward,
    Other,
}

/// <summary>What a column's label or description says of it.</summary>
/// <param name="Maturity">In months, unless <paramref name="IsBare"/>.</param>
/// <param name="IsBare">Whether the label is a number without a unit.</param>
internal readonly partial record struct MaturityLabel(SeriesKind Kind, double? Maturity, bool IsBare = false)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int LongestLabel = 600;

    public static MaturityLabel Parse(string label)
    {
        label = label.Length > LongestLabel ? label[..LongestLabel] : label;
        if (Bare().Match(label) is { Success: true } bare)
        {
            return new(SeriesKind.Nominal, Amount(bare), IsBare: true);
        }

        if (FromCode(label) is { } coded)
        {
            return coded;
        }

        var spans = Span().Matches(label).Select(match => Amount(match) * MonthsPer(match.Groups["unit"].Value)).Distinct().ToArray();
        var prefixed = UnitFirst().Match(label);
        return new(
            KindOf(label),
            YearsAndMonths().IsMatch(label) ? spans.Sum()
                : spans.Length == 1 ? spans[0]
                : prefixed.Success ? Amount(prefixed) * MonthsPer(prefixed.Groups["unit"].Value)
                : null
        );
    }

    /// <summary>The kind that a label or title names.</summary>
    public static SeriesKind KindOf(string text) =>
        NotAYield().IsMatch(text) ? SeriesKind.Other
        : Forward().IsMatch(text) ? SeriesKind.Forward
        : InflationLinked().IsMatch(text) ? SeriesKind.InflationLinked
        : Bill().IsMatch(text) ? SeriesKind.Bill
        : Par().IsMatch(text) ? SeriesKind.Par
        : ZeroCoupon().IsMatch(text) ? SeriesKind.ZeroCoupon
        : SeriesKind.Nominal;

    /// <summary>The series codes of FRED, the Federal Reserve Board, the Bank of Canada and the Bundesbank.</summary>
    private static MaturityLabel? FromCode(string label)
    {
        var code = Code().Match(label);
        if (!code.Success)
        {
            return null;
        }

        var amount = Amount(code);
        var suffix = code.Groups["suffix"].Value.ToUpperInvariant();
        return code.Groups["code"].Value.ToUpperInvariant() switch
        {
            _ when suffix.Contains("FLAG") => new(SeriesKind.Other, null),
            "DGS" or "GS" or "WGS" => new(SeriesKind.Nominal, suffix.StartsWith('M') ? amount : 12 * amount),
            "DTB" or "TB" or "WTB" => new(
                SeriesKind.Bill,
                suffix.StartsWith('Y') ? 12 * amount
                    : suffix.StartsWith('W') ? MonthsPer("w") * amount
                    : amount
            ),
            "DFII" or "FII" or "TIPSY" => new(SeriesKind.InflationLinked, 12 * amount),
            "SVENY" or "THREEFY" => new(SeriesKind.ZeroCoupon, 12 * amount),
            "SVENPY" => new(SeriesKind.Par, 12 * amount),
            "SVENF" or "SVEN1F" or "THREEFF" => new(SeriesKind.Forward, 12 * amount),
            "ZC" when suffix == "YR" && code.Groups["amount"].Length >= 3 => new(SeriesKind.ZeroCoupon, 12 * amount / 100),
            "RIFLGFCM" => new(SeriesKind.Nominal, amount),
            "RIFLGFCY" => new(suffix.Contains("XII") ? SeriesKind.InflationLinked : SeriesKind.Nominal, 12 * amount),
            "RIFSGFSM" => new(SeriesKind.Bill, amount),
            "RIFSGFSY" => new(SeriesKind.Bill, 12 * amount),
            ".R" when suffix.StartsWith("XX", StringComparison.Ordinal) => new(SeriesKind.Nominal, 12 * amount),
            "T" when suffix.StartsWith('Y') && suffix.Length > 2 => new(SeriesKind.Other, null),
            _ => null,
        };
    }

    private static double Amount(Match match) => double.Parse(match.Groups["amount"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);

    private static double MonthsPer(string unit) =>
        char.ToLowerInvariant(unit[0]) switch
        {
            'y' or 'j' or 'a' or '年' => 12,
            'w' => 12.0 / 52,
            'd' => 12.0 / 365,
            _ => 1,
        };

    [GeneratedRegex(
        @"^(?:(?:x|y|r|z|yield|yld|mat|maturity|zero|spot)[ _.(]?)?(?<amount>[0-9]{1,5}(?:[.,][0-9]+)?(?:e-[0-9]{1,2})?)\)?$",
        AnyCase
    )]
    private static partial Regex Bare();

    [GeneratedRegex(
        @"(?:^|/)(?<code>DGS|WGS|GS|DTB|WTB|TB|DFII|FII|TIPSY|SVENY|SVENPY|SVENF|SVEN1F|THREEFY|THREEFF|ZC|RIFLGFC[MY]|RIFSGFS[MY]|T)(?<amount>[0-9]{1,4})(?<suffix>[A-Z_][A-Z0-9_.]*)?$|^BBSIS\S*(?<code>\.R)(?<amount>[0-9]{2})(?<suffix>XX\S*)$",
        AnyCase
    )]
    private static partial Regex Code();

    [GeneratedRegex(
        @"(?<![0-9.,])(?<amount>[0-9]{1,4}(?:[.,][0-9]+)?)[-_ ]{0,3}(?<unit>(?:years?|yrs?|y|jahre?n?|j|ans?|años?|months?|mths?|mos?|monate?n?|mois|m|weeks?|wks?|w|days?|d)(?!\p{L})|年|[ヶかカ]月)",
        AnyCase
    )]
    private static partial Regex Span();

    [GeneratedRegex(@"^[0-9]+ ?y ?[0-9]+ ?m$", AnyCase)]
    private static partial Regex YearsAndMonths();

    [GeneratedRegex(@"^(?<unit>m|mo|month|yr|year)[ _]?(?<amount>[0-9]{1,4}(?:[.,][0-9]+)?)$", AnyCase)]
    private static partial Regex UnitFirst();

    [GeneratedRegex(
        @"flag|status|\bfunds\b|commercial paper|prime rate|spread|\bminus\b|break-?even|premium|parameter|\bbeta|\btau|lambda|long-term average|volume|\bchange\b|\bprice\b",
        AnyCase
    )]
    private static partial Regex NotAYield();

    [GeneratedRegex(@"forward|\bfwds?(?!\p{L})|(?<!\p{L})IF_[0-9]|^[0-9]+y[0-9]+y$", AnyCase)]
    private static partial Regex Forward();

    [GeneratedRegex(@"inflation|index(ed|-linked)|\breal\b|\btips\b", AnyCase)]
    private static partial Regex InflationLinked();

    [GeneratedRegex(@"bills?\b|discount basis", AnyCase)]
    private static partial Regex Bill();

    [GeneratedRegex(@"\bpar\b|(?<!\p{L})PY_[0-9]", AnyCase)]
    private static partial Regex Par();

    [GeneratedRegex(@"\bspot\b|\bzero|(?<!\p{L})SR_[0-9]", AnyCase)]
    private static partial Regex ZeroCoupon();
}
