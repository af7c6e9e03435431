using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Labels;

/// <summary>What a series is. Of the kinds in a file only the first is taken, with zero-coupon and nominal counted as one.</summary>
internal enum SeriesKind
{
    ZeroCoupon,
    Nominal,
    Par,
    Bill,
    InflationLinked,

    /// <summary>Called a price, which on some sites is the heading of a yield. The values decide.</summary>
    Price,
    Forward,
    Other,
}

/// <summary>The words that tell kinds of series apart.</summary>
internal static partial class KindWords
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly (Regex Words, SeriesKind Kind)[] ByPrecedence =
    [
        (NotAYield(), SeriesKind.Other),
        (Forward(), SeriesKind.Forward),
        (Price(), SeriesKind.Price),
        (InflationLinked(), SeriesKind.InflationLinked),
        (Bill(), SeriesKind.Bill),
        (Par(), SeriesKind.Par),
        (ZeroCoupon(), SeriesKind.ZeroCoupon),
    ];

    public static SeriesKind Of(string text) =>
        ByPrecedence.Where(entry => entry.Words.IsMatch(text)).Select(entry => entry.Kind).FirstOrDefault(SeriesKind.Nominal);

    /// <summary>Interbank and deposit rates, by name or by Bloomberg's tickers for LIBOR and Euribor.</summary>
    [GeneratedRegex(@"ibor|interbank|deposit|\brepo\b|^C[DP]\b|콜금리|^(US|JY|BP|EU|SF|CD|AD|EUR)00[0-9]{1,2}[MW]\b", AnyCase)]
    public static partial Regex MoneyMarket();

    /// <summary>The constant-maturity yields of the US Treasury and of Japan's Ministry of Finance, which are par yields.</summary>
    [GeneratedRegex(
        @"treasury.*constant maturity|^[DW]?GS[0-9]|RIFLGFC[MY][0-9]|^BC_[0-9]|daily-treasury-(par-yield-curve-)?rates"
            + "|^jgbcme?[_.]|^国債金利情報",
        AnyCase
    )]
    public static partial Regex KnownPar();

    /// <summary>Yields that are compounded once a year: the Bundesbank's term structure, and any whose title says so.</summary>
    [GeneratedRegex(@"^BBSIS\.\w\.I\.ZST\.|^BBK01\.W[TZ]98|(?<!semi.?)annual(ly)? (compound|coupon)|compounded annually", AnyCase)]
    public static partial Regex KnownAnnual();

    [GeneratedRegex("semi.?annual(ly)? (compound|coupon)|compounded semi.?annually", AnyCase)]
    public static partial Regex KnownSemiannual();

    /// <summary>The heading of the column that counts, among a day's open, high, low and close.</summary>
    [GeneratedRegex(
        @"^(adj\.? ?|px_)?(close|closing|last|price|last price|mid|value|obs_value|yield|rate"
            + @"|schluss(kurs)?|zuletzt|dernier|último|ultimo|종가|收盘|終値)( ?\(?%\)?)?$",
        AnyCase
    )]
    public static partial Regex Close();

    [GeneratedRegex(
        @"flag|status|\bfunds\b|commercial paper|prime rate|spread|\bminus\b|break-?even|premium"
            + @"|parameter|\bbeta|\btau(?!\p{L})|^(AAA|BAA)10YM?$|lambda|long-term average|volume|\bchange\b|\bfutures\b"
            + @"|利差|涨跌|스프레드|^(px_)?(open|high|low|vol\.?)$",
        AnyCase
    )]
    private static partial Regex NotAYield();

    [GeneratedRegex(@"forward|(?<!\p{L})fwds?(?!\p{L})|(?<!\p{L})IF_[0-9]|^[0-9]+y[0-9]+y$|远期|선도", AnyCase)]
    private static partial Regex Forward();

    [GeneratedRegex(@"(?<!last |mid )\bprices?\b|discount[ _]factor", AnyCase)]
    private static partial Regex Price();

    [GeneratedRegex(@"inflation|index(ed|-linked)|\breal\b|\btips\b|물가|物価", AnyCase)]
    private static partial Regex InflationLinked();

    [GeneratedRegex(@"bills?\b|discount basis", AnyCase)]
    private static partial Regex Bill();

    /// <summary>Before any other word it is French for "by".</summary>
    [GeneratedRegex(@"\bpar\b(?! +(?!yield|curve|rate|bond|coupon|swap|value|nominal|treasury|gov)\p{L})|(?<!\p{L})PY_[0-9]", AnyCase)]
    private static partial Regex Par();

    [GeneratedRegex(@"\bspot\b|\bzero|(?<!\p{L})SR_[0-9]|即期", AnyCase)]
    private static partial Regex ZeroCoupon();
}
