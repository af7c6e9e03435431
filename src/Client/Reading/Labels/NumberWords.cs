using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Labels;

/// <summary>Maturities whose number is not in plain digits: "ten-year", 十年, "1 1/2 years", 0_25Y.</summary>
internal static partial class NumberWords
{
    private const string Chinese = "一二三四五六七八九";

    private static readonly Dictionary<string, int> English = "one two three four five six seven eight nine ten eleven twelve"
        .Split(' ')
        .Select((word, index) => (word, index + 1))
        .Concat([("fifteen", 15), ("eighteen", 18), ("twenty", 20), ("twenty-five", 25), ("thirty", 30), ("forty", 40), ("fifty", 50)])
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static string InDigits(string label)
    {
        label = EnglishNumber().Replace(label, word => English.TryGetValue(word.Value, out var number) ? $"{number}" : word.Value);
        label = ChineseNumber().Replace(label, word => $"{FromChinese(word)}");
        label = Fraction().Replace(label, fraction => FromFraction(fraction).ToString(CultureInfo.InvariantCulture));
        return SpeltPoint().Replace(label, ".");
    }

    private static int FromChinese(Match word)
    {
        int Digit(string group) => word.Groups[group].Success ? 1 + Chinese.IndexOf(word.Groups[group].Value[0]) : 0;
        return (word.Groups["ten"].Success ? 10 * Math.Max(1, Digit("tens")) : 0) + Digit("ones");
    }

    private static double FromFraction(Match fraction)
    {
        double Part(int group) =>
            fraction.Groups[group].Success ? int.Parse(fraction.Groups[group].Value, CultureInfo.InvariantCulture) : 0;
        return Part(1) + Part(2) / Part(3);
    }

    [GeneratedRegex(@"(?<![\p{L}-])(?:twenty-)?[a-z]{3,8}(?=[- ](?:year|month|week)s?\b)", RegexOptions.IgnoreCase)]
    private static partial Regex EnglishNumber();

    [GeneratedRegex($"(?:(?<tens>[{Chinese}])?(?<ten>十)(?<ones>[{Chinese}])?|(?<ones>[{Chinese}]))(?=年|[个個]月)")]
    private static partial Regex ChineseNumber();

    [GeneratedRegex(@"(?<![\p{L}0-9/])(?:([0-9]{1,2})[ -])?([13])/([24])(?=[- ]?[ymj])", RegexOptions.IgnoreCase)]
    private static partial Regex Fraction();

    [GeneratedRegex(@"(?<=(?<![0-9])0)_(?=[0-9]+_?[ym])|(?<=[0-9])p(?=[0-9]+_?[ym])", RegexOptions.IgnoreCase)]
    private static partial Regex SpeltPoint();
}
