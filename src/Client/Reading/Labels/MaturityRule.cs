using System.IO.Enumeration;

namespace Grid.Client.Reading.Labels;

/// <summary>
/// The maturity that the user gives to labels or files: LONG=30Y, bund.csv=10Y, or just 10Y for every file.
/// With a unit alone, as in GDBR*=years, each label has its own number where the star is.
/// </summary>
/// <param name="Months">The maturity, or the length of the unit.</param>
internal sealed record MaturityRule(string Text, string? Pattern, double Months, bool IsUnit)
{
    public const string Forms = "LABEL=10Y, FILE=3M or a pattern with the unit of its numbers, as in GDBR*=years";

    private static readonly Dictionary<string, double> Units = new(StringComparer.OrdinalIgnoreCase)
    {
        ["days"] = MaturityLabel.Day,
        ["business-days"] = MaturityLabel.BusinessDay,
        ["weeks"] = MaturityLabel.Week,
        ["months"] = 1,
        ["years"] = 12,
        ["hundredths"] = 0.12,
    };

    /// <summary>Null if the text has none of the <see cref="Forms"/>. A maturity without a unit is in months.</summary>
    public static MaturityRule? Parse(string text)
    {
        var sign = text.LastIndexOf('=');
        var (pattern, value) = (sign > 0 ? text[..sign].Trim() : null, text[(sign + 1)..].Trim());
        if (pattern is not null && Units.TryGetValue(value, out var unit))
        {
            return new(text, pattern, unit, IsUnit: true);
        }

        return value is [>= '0' and <= '9', ..] && MaturityLabel.Parse(value).Maturity is { } months and <= Limits.LongestMaturity
            ? new(text, pattern, months, IsUnit: false)
            : null;
    }

    /// <summary>The maturity that the rule gives to a label or a file's name, if any.</summary>
    public double? MonthsOf(string label)
    {
        if (Pattern is null || !FileSystemName.MatchesSimpleExpression(Pattern, label))
        {
            return null;
        }

        if (!IsUnit)
        {
            return Months;
        }

        var number = NumberInLabel.All(label[Math.Clamp(Pattern.IndexOf('*'), 0, label.Length)..]).FirstOrDefault()?.Number;
        return Months == MaturityLabel.Day && number is { } days ? MaturityLabel.FromDays(days) : Months * number;
    }
}
