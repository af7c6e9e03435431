using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Labels;

/// <summary>A label cut at one of its numbers: "GVSK", 3, "MON" and " Index".</summary>
internal sealed partial record NumberInLabel(string Before, double Number, string Unit, string After)
{
    /// <summary>What the labels of one curve share, as a pattern.</summary>
    public string Stem => $"{Before}*{After}";

    public static IEnumerable<NumberInLabel> All(string label) =>
        Digits()
            .Matches(label)
            .Select(digits => new NumberInLabel(
                label[..digits.Index],
                double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture),
                "",
                label[(digits.Index + digits.Length)..]
            ));

    [GeneratedRegex(@"[0-9]{1,9}(\.[0-9]{1,9})?")]
    private static partial Regex Digits();
}
