using System.IO.Enumeration;

namespace Grid.Client.Comparison;

/// <summary>
/// What is known of the differences in some cells. Tables, models, horizons and maturities are wildcard patterns between spaces.
/// </summary>
internal sealed record KnownDifference(
    string Paper,
    string Tables,
    string Models,
    string Horizons,
    string Maturities,
    Cause Cause,
    string Reason
)
{
    private static readonly List<KnownDifference> All = Bundled.ReadCsv("differences", row => new KnownDifference(
        row[0]!,
        row[1]!,
        row[2]!,
        row[3]!,
        row[4]!,
        Words.Parse<Cause>(row[5]!) ?? throw new InvalidDataException($"'{row[5]}' is no cause of a difference."),
        row[6]!
    ));

    /// <summary>The first that covers a cell.</summary>
    public static KnownDifference? Of(string paper, PublishedCell cell) =>
        All.Find(known =>
            known.Paper == paper
            && Covers(known.Tables, cell.Table)
            && Covers(known.Models, cell.Model)
            && Covers(known.Horizons, $"{cell.Horizon}")
            && Covers(known.Maturities, cell.Maturity)
        );

    public static bool Covers(string patterns, string value) =>
        patterns == "*" || patterns.Split(' ').Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, value));
}

internal enum Cause
{
    /// <summary>The inputs are known to differ, or a calculation has traced the gap.</summary>
    Explained,

    /// <summary>The reason gives at most a hint.</summary>
    Unexplained,

    /// <summary>The two figures are not of the same thing.</summary>
    OtherData,
}
