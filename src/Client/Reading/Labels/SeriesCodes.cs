using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Labels;

/// <summary>
/// The series codes of FRED, the Federal Reserve Board, the Bank of Canada, the Bundesbank and the Reserve Bank of Australia,
/// and Bloomberg's numbered curves, where I02503M is curve 025 at 3 months.
/// </summary>
internal static partial class SeriesCodes
{
    public static MaturityLabel? Read(string label)
    {
        var code = Code().Match(label);
        if (!code.Success)
        {
            return null;
        }

        var amount = double.Parse(code.Groups["amount"].ValueSpan, CultureInfo.InvariantCulture);
        var suffix = code.Groups["suffix"].Value.ToUpperInvariant();
        MaturityLabel Of(SeriesKind kind, double monthsPerUnit) => new(kind, monthsPerUnit * amount, Evidence.KnownCode);
        return code.Groups["code"].Value.ToUpperInvariant() switch
        {
            _ when suffix.Contains("FLAG") => new(SeriesKind.Other),
            "DGS" or "GS" or "WGS" or "" => Of(SeriesKind.Nominal, suffix.StartsWith('M') ? 1 : 12),
            "DTB" or "TB" or "WTB" when suffix.StartsWith('Y') => Of(SeriesKind.Bill, 12),
            "DTB" or "TB" or "WTB" => Of(SeriesKind.Bill, suffix.StartsWith('W') ? MaturityLabel.Week : 1),
            "DFII" or "FII" or "TIPSY" => Of(SeriesKind.InflationLinked, 12),
            "THREEFY" when code.Groups["amount"].Length == 4 => Of(SeriesKind.ZeroCoupon, 0.12),
            "SVENY" or "THREEFY" => Of(SeriesKind.ZeroCoupon, 12),
            "SVENPY" => Of(SeriesKind.Par, 12),
            "SVENF" or "SVEN1F" or "THREEFF" or "FZCF" => Of(SeriesKind.Forward, 12),
            "ZC" when suffix == "YR" && code.Groups["amount"].Length >= 3 => Of(SeriesKind.ZeroCoupon, 0.12),
            "FZCY" => Of(SeriesKind.ZeroCoupon, 0.12),
            "RIFLGFCM" => Of(SeriesKind.Nominal, 1),
            "RIFLGFCY" => Of(suffix.Contains("XII") ? SeriesKind.InflationLinked : SeriesKind.Nominal, 12),
            "RIFSGFSM" => Of(SeriesKind.Bill, 1),
            "RIFSGFSY" => Of(SeriesKind.Bill, 12),
            ".R" when suffix.StartsWith("XX", StringComparison.Ordinal) => Of(SeriesKind.Nominal, 12),
            "T" when suffix.StartsWith('Y') && suffix.Length > 2 => new(SeriesKind.Other),
            _ => null,
        };
    }

    [GeneratedRegex(
        @"(?:^|/)(?<code>DGS|WGS|GS|DTB|WTB|TB|DFII|FII|TIPSY|SVENY|SVENPY|SVENF|SVEN1F|THREEFY|THREEFF"
            + @"|ZC|FZC[YF]|RIFLGFC[MY]|RIFSGFS[MY]|T)"
            + @"(?<amount>[0-9]{1,4})(?<suffix>[A-Z_][A-Z0-9_.]*|\.[A-Z])?$"
            + @"|^BBSIS\S*(?<code>\.R)(?<amount>[0-9]{2})(?<suffix>XX\S*)$"
            + @"|^[A-Z][0-9]{3}(?<amount>[0-9]{1,2})(?<suffix>[MY]) Index$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Code();
}
