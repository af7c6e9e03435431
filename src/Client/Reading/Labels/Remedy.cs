namespace Grid.Client.Reading.Labels;

/// <summary>Options as a refusal shows them, ready to be typed.</summary>
internal static class Remedy
{
    private const int LongestPattern = 80;

    public static string Option(string name, params IEnumerable<string> values) => $"{name} \"{string.Join(',', values)}\"";

    /// <summary>A pattern for a label. What a shell or the option's own commas would take apart becomes a wildcard.</summary>
    public static string Pattern(string label)
    {
        const int Half = LongestPattern / 2;
        var shortened = label.Length > LongestPattern ? $"{label[..Half]}*{label[^Half..]}" : label;
        return string.Concat(shortened.Select(letter => char.IsControl(letter) || "\",$`!\\".Contains(letter) ? '?' : letter));
    }

    public static string MaturityOf(string label, string maturity) => Option("--maturity-of", $"{Pattern(label)}={maturity}");

    /// <summary>120 months as 10Y, and 3 as 3M.</summary>
    public static string Maturity(double months) => months > 0 && months % 12 == 0 ? $"{months / 12}Y" : $"{months:0.####}M";
}
