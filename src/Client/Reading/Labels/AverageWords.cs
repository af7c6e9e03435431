using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Labels;

/// <summary>The codes and titles that say that a monthly series is one of averages.</summary>
internal static partial class AverageWords
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool AreIn(string text) => Code().IsMatch(text) || Phrase().IsMatch(text);

    /// <summary>FRED's daily series, which are quoted to two decimals. It also hands them out as monthly averages.</summary>
    [GeneratedRegex("^(DGS|DTB|DFII)[0-9]", AnyCase)]
    public static partial Regex DailyCode();

    /// <summary>The monthly series of FRED, of H.15, of the OECD's long rates and of the Bank of England, and the ECB's averages.</summary>
    [GeneratedRegex(
        @"^(GS|FII)[0-9]+M?$|^TB[0-9](MS|WK|YR)$|RIF[LS]G\w+_N\.M$|^IRLTLT01\w+M156N$|^IUMA[A-Z]{3,}$|^FM\.M\.\S+\.HSTA$",
        AnyCase
    )]
    private static partial Regex Code();

    [GeneratedRegex(
        @"\b(monthly|period) (average|mean)|\baverages? (of|for|over) (the )?(daily|business|trading|working|observations|month|period)"
            + @"|monatsdurchschnitt|moyennes? mensuelle|(media|promedio) mensual|月中?平均|월\s?평균",
        AnyCase
    )]
    private static partial Regex Phrase();
}
