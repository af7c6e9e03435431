using System.Globalization;
using System.Text.RegularExpressions;

namespace Grid.Client.Reading.Cells;

/// <summary>A run of whole numbers in short: 1..120, or 12..120/12 for every twelfth.</summary>
internal static partial class NumberRange
{
    /// <summary>Null unless the text is a rising range within the bounds.</summary>
    public static double[]? Parse(string text, double least, double most)
    {
        var range = Range().Match(text.Trim());
        int Part(int group) => range.Groups[group].Success ? int.Parse(range.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 1;
        var (first, last, step) = (Part(1), Part(2), Part(3));
        if (!range.Success || step == 0 || first > last || first < least || last > most)
        {
            return null;
        }

        return [.. Enumerable.Range(0, (last - first) / step + 1).Select(index => first + index * step)];
    }

    /// <summary>The same with any numbers, as in 0.02..0.1/0.005. Null unless the text is a rising range of at most so many.</summary>
    public static double[]? ParseDecimal(string text, int most)
    {
        var range = DecimalRange().Match(text.Trim());
        decimal Part(int group) => range.Groups[group].Success ? decimal.Parse(range.Groups[group].Value, CultureInfo.InvariantCulture) : 1;
        var (first, last, step) = (Part(1), Part(2), Part(3));
        var lacksStep = !range.Groups[3].Success && !(decimal.IsInteger(first) && decimal.IsInteger(last));
        return !range.Success || lacksStep || step == 0 || first > last || last - first >= most * step
            ? null
            : [.. Enumerable.Range(0, (int)((last - first) / step) + 1).Select(index => (double)(first + index * step))];
    }

    [GeneratedRegex(@"^(-?[0-9]{1,6}(?:\.[0-9]{1,9})?) ?\.\. ?(-?[0-9]{1,6}(?:\.[0-9]{1,9})?)(?: ?/ ?([0-9]{1,6}(?:\.[0-9]{1,9})?))?$")]
    private static partial Regex DecimalRange();

    [GeneratedRegex(@"^([0-9]{1,4}) ?\.\. ?([0-9]{1,4})(?: ?/ ?([0-9]{1,4}))?$")]
    private static partial Regex Range();
}
