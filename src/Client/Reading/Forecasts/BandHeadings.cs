using System.Globalization;
using System.Text.RegularExpressions;
using Grid.Client.Reading.Cells;

namespace Grid.Client.Reading.Forecasts;

/// <summary>The columns of a central band's two ends.</summary>
/// <param name="Level">The percentage that it holds.</param>
internal readonly record struct BandColumns(double Level, int Lower, int Upper);

/// <summary>Finds the bands among the headings of a file of forecasts, and refuses those that name them in another way.</summary>
internal static partial class BandHeadings
{
    private const int MostBands = 20;

    /// <returns>By ascending level.</returns>
    public static BandColumns[] Read(Sheet sheet, Row header, ICollection<string> notes)
    {
        var ends = header.Cells.Select(End.Parse).OfType<End>().ToArray();
        if (ends.Select(end => Fault(end, ends)).OfType<string>().FirstOrDefault() is { } fault)
        {
            throw sheet.Fault(header.Line, fault);
        }

        if (Array.FindAll(header.Cells, cell => LikeABand().IsMatch(cell) && !BandEnd().IsMatch(cell)) is [_, ..] others)
        {
            notes.Add(
                $"warning: left out {string.Join(", ", others.Take(6).Select(Sheet.Quote))}. "
                    + "The ends of a band are headed by the percentage that it holds, as in lower_90 and upper_90"
            );
        }

        var bands = ends.GroupBy(end => end.Number).OrderBy(band => band.Key).ToArray();
        return bands.Length <= MostBands
            ? Array.ConvertAll(bands, band =>
                new BandColumns(band.Key, band.Single(end => end.IsLower).Column, band.Single(end => !end.IsLower).Column)
            )
            : throw sheet.Fault(header.Line, $"there may be up to {MostBands} bands, and the file has {bands.Length}.");
    }

    /// <summary>Null for one of the two ends of a band in percent.</summary>
    private static string? Fault(End end, End[] all)
    {
        var opposite = Array.FindAll(all, other => other.IsLower != end.IsLower);
        var isPaired = opposite.Any(other => other.Number == end.Number);
        if (!isPaired && opposite.Select(other => AsQuantiles(end, other)).OfType<string>().FirstOrDefault() is { } quantiles)
        {
            return quantiles;
        }

        if (end.Number is <= 0 or >= 100)
        {
            return $"{end} names no band. Each is of a percentage from 1 to below 100, such as lower_90.";
        }

        if (end.Number < 1)
        {
            var orMiss = end.Number < 0.5 ? $" If {end.Number} is the chance of a miss, write {Pair(100 - 100 * end.Number)}." : "";
            return $"{end} would be a band of {end.Number}%. Give the percentage that it holds: {Pair(100 * end.Number)}.{orMiss}";
        }

        if (all.Count(other => other.IsLower == end.IsLower && other.Number == end.Number) > 1)
        {
            return $"the column {end} is there twice.";
        }

        return isPaired
            ? null
            : $"there is no column '{(end.IsLower ? "upper" : "lower")}_{end.Number}' beside {end}. "
                + $"A band is central, and both ends are headed by the percentage that it holds: {Pair(end.Number)}.";
    }

    /// <summary>Null unless the two are the tails of one central band, as 5 and 95 or 0.05 and 0.95 are.</summary>
    private static string? AsQuantiles(End one, End other)
    {
        var whole = Math.Round(one.Number + other.Number, 10);
        return whole is 1 or 100
            ? $"{one} and {other} look like quantiles. Head both by the percentage between them: "
                + $"{Pair(Math.Abs(other.Number - one.Number) * 100 / whole)}."
            : null;
    }

    private static string Pair(double level) => $"lower_{Math.Round(level, 8)} and upper_{Math.Round(level, 8)}";

    [GeneratedRegex(@"^(lower|upper)(?:[\s_-]*|\.)([0-9]{1,9}(?:[.,][0-9]+)?|(?<=[\s_-])[.,][0-9]+)\s*%?$", RegexOptions.IgnoreCase)]
    private static partial Regex BandEnd();

    /// <summary>What other programs call the ends of bands: lower, yhat_upper, Lo 80, ARIMA-hi-90, q05, 97.5%.</summary>
    [GeneratedRegex(
        @"(?<![a-z])(lower|upper|lwr|upr|(lo|hi)[\s._-]*[0-9])|^(q|p|quantile)[\s._-]*[0-9]|^[0-9.]+%$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LikeABand();

    private sealed record End(string Heading, int Column, bool IsLower, double Number)
    {
        public static End? Parse(string heading, int column) =>
            BandEnd().Match(heading) is { Success: true } match
                ? new(
                    heading,
                    column,
                    heading[0] is 'l' or 'L',
                    double.Parse(match.Groups[2].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                )
                : null;

        public override string ToString() => Sheet.Quote(Heading);
    }
}
