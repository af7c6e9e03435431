using System.Globalization;
using Grid.Numerics.Panels;

namespace Grid.Client.Comparison;

/// <summary>One figure of a paper's table.</summary>
/// <param name="Maturity">A number of months, <c>trace</c>, or empty.</param>
/// <param name="Printed">As the paper gives it, with its number of decimals.</param>
internal sealed record PublishedCell(
    string Table,
    string Statistic,
    Period Period,
    int? Horizon,
    string Model,
    string Maturity,
    string Printed
)
{
    public static string[] Papers => [.. Bundled.Names("published")];

    public double Value => double.Parse(Printed, CultureInfo.InvariantCulture);

    public double? Months => double.TryParse(Maturity, CultureInfo.InvariantCulture, out var months) ? months : null;

    public bool IsRatio => Statistic == "rmspe_ratio";

    public static List<PublishedCell> Of(string paper) =>
        Bundled.ReadCsv($"published/{paper}", row => new PublishedCell(
            row[0]!,
            row[1]!,
            Period.TryParse($"{row[2]}:{row[3]}", out var period)
                ? period
                : throw new InvalidDataException($"A period of {paper} is malformed."),
            row[4] is "" ? null : int.Parse(row[4]!, CultureInfo.InvariantCulture),
            row[5]!,
            row[6]!,
            row[7]!
        ));

    /// <summary>A level also matches when it rounds to the printed digits, since a mean near zero has no meaningful 2%.</summary>
    public Verdict Judge(double replicated)
    {
        var (distance, unit) = (Math.Abs(replicated - Value), IsRatio ? 1 : Math.Abs(Value));
        var rounding = 0.5 * Math.Pow(10, Printed.Contains('.') ? Printed.IndexOf('.') + 1 - Printed.Length : 0);
        return distance <= Math.Max(0.02 * unit, rounding) ? Verdict.Matches
            : distance <= 0.05 * unit ? Verdict.Close
            : Verdict.Differs;
    }
}

internal enum Verdict
{
    Matches,
    Close,
    Differs,

    /// <summary>The two figures do not rest on the same data, so their distance says nothing.</summary>
    OtherData,
}

/// <param name="Reason">What is known of why the figures differ.</param>
/// <param name="Cause">Null for a cell that matches, or cannot be compared.</param>
internal sealed record ComparedCell(PublishedCell Published, double Replicated, Verdict Verdict, string? Reason, Cause? Cause = null);
