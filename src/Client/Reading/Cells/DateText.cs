using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Cells;

/// <summary>A date as one cell spells it. Which of two leading numbers is the day, and the century, are left to the whole column.</summary>
/// <param name="Day">Zero when only a month is given.</param>
internal readonly partial record struct DateText(int Year, int Month, int Day)
{
    private const int LongestDate = 40;
    private static readonly string[][] MonthNames =
    [
        ["jan", "ene", "gen", "jän"],
        ["feb", "fév", "fev"],
        ["mar", "mär", "mrz", "mrt"],
        ["apr", "avr", "abr"],
        ["may", "mai", "mei", "mag"],
        ["jun", "juin", "giu"],
        ["jul", "juil", "lug"],
        ["aug", "aoû", "ago"],
        ["sep", "set"],
        ["oct", "okt", "ott", "out"],
        ["nov"],
        ["dec", "dez", "déc", "dic"],
    ];

    /// <summary>Whether <see cref="Month"/> and <see cref="Day"/> are merely the first and second number, as in 01/02/2024.</summary>
    public bool OrderUnknown { get; init; }

    /// <summary>Whether the cell is a bare number, which might as well be a value.</summary>
    public bool IsNumber { get; init; }

    private bool IsPlausible =>
        this is { Year: (>= 0 and < 100) or (>= 1600 and < 2300), Month: >= 1, Day: <= 31 }
        && (OrderUnknown ? Month <= 31 && Day >= 1 && Math.Min(Month, Day) <= 12 : Month <= 12);

    public static DateText? Parse(string cell)
    {
        if (cell.Length is < 5 or > LongestDate)
        {
            return null;
        }

        var text = (cell.Contains(':') ? TimeOfDay().Replace(cell, "") : cell).TrimStart('\'');
        return Spelt(text) is { IsPlausible: true } date ? date : null;
    }

    private static DateText? Spelt(string text)
    {
        if (Digits().Match(text) is { Success: true } digits)
        {
            return FromDigits(digits.Groups[1].Value);
        }

        if (YearFirst().Match(text) is { Success: true } yearFirst)
        {
            return new(Number(yearFirst, 1), Number(yearFirst, 2), Number(yearFirst, 3));
        }

        if (YearLast().Match(text) is { Success: true } yearLast)
        {
            return new(Number(yearLast, 3), Number(yearLast, 1), Number(yearLast, 2)) { OrderUnknown = true };
        }

        if (MonthAndYear().Match(text) is { Success: true } month)
        {
            return new(Number(month, 2), Number(month, 1), 0);
        }

        if (Era().Match(text) is { Success: true } era)
        {
            return FromEra(era);
        }

        return text.Any(char.IsLetter) ? FromMonthName(text) : null;
    }

    /// <summary>yyyymmdd, yyyymm, or the days since 1899-12-30 that Excel counts.</summary>
    private static DateText? FromDigits(string digits)
    {
        var number = int.Parse(digits, CultureInfo.InvariantCulture);
        var serial = DateTime.FromOADate(Math.Min(number, 99_999));
        return (digits[0], digits.Length) switch
        {
            ('0', _) => null,
            (_, 8) => new(number / 10_000, number / 100 % 100, number % 100) { IsNumber = true },
            (_, 6) => new(number / 100, number % 100, 0) { IsNumber = true },
            (_, 5) => new(serial.Year, serial.Month, serial.Day) { IsNumber = true },
            _ => null,
        };
    }

    private static DateText FromEra(Match era)
    {
        var beforeFirstYear = char.ToUpperInvariant(era.Groups[1].Value[0]) switch
        {
            'T' or '大' => 1911,
            'S' or '昭' => 1925,
            'H' or '平' => 1988,
            _ => 2018,
        };
        return new(beforeFirstYear + (era.Groups[2].Value == "元" ? 1 : Number(era, 2)), Number(era, 3), Number(era, 4));
    }

    /// <summary>06 Sep 2004, Sep 6, 2004, 2004-Sep-06, Jan-85 and the like, with or without a weekday.</summary>
    private static DateText? FromMonthName(string text)
    {
        var tokens = Token()
            .Matches(Ordinal().Replace(text, ""))
            .Select(match => match.Value)
            .ToLookup(token => char.IsAsciiDigit(token[0]));
        var words = tokens[false].Where(word => !Weekday().IsMatch(word)).ToArray();
        var month = words is [{ Length: <= 10 } name]
            ? 1 + Array.FindIndex(MonthNames, names => names.Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)))
            : 0;
        static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);
        return month == 0
            ? null
            : tokens[true].ToArray() switch
            {
                [{ Length: 2 or 4 } year] => new(Whole(year), month, 0),
                [{ Length: 4 } year, { Length: <= 2 } day] => new(Whole(year), month, Whole(day)),
                [{ Length: <= 2 } day, { Length: 2 or 4 } year] => new(Whole(year), month, Whole(day)),
                _ => null,
            };
    }

    private static int Number(Match match, int group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"(?<=[0-9])[T ,]+[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)? ?([AP]M)? ?(Z|UTC|[+-][0-9:]{2,5})?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^([0-9]{5,8})(?:[.,]0+)?$")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^([0-9]{4})(?:[-/.:_ 年년]|[- ]?[Mm]) ?([0-9]{1,2})(?:[月월]|[-/._ 月월] ?([0-9]{1,2})[日일.]?)?$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^([0-9]{1,2})[-/]([0-9]{4})$|^(?<1>[0-9]{2})\.(?<2>(?:19|20)[0-9]{2})$")]
    private static partial Regex MonthAndYear();

    [GeneratedRegex(
        @"^([TSHR]|大正|昭和|平成|令和) ?([0-9]{1,2}|元)[./年]([0-9]{1,2})(?:月|[./月]([0-9]{1,2})日?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Era();

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Token();

    [GeneratedRegex(@"(?<=[0-9])(st|nd|rd|th)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Ordinal();

    [GeneratedRegex("^(mon|tue|wed|thu|fri|sat|sun)", RegexOptions.IgnoreCase)]
    private static partial Regex Weekday();
}
