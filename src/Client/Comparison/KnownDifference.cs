using System.IO.Enumeration;

namespace Grid.Client.Comparison;

/// <summary>A known cause of differences, and the cells that it covers. Tables, models and maturities are wildcard patterns between spaces.</summary>
internal sealed record KnownDifference(string Paper, string Tables, string Models, string Maturities, bool OtherData, string Reason)
{
    private static readonly List<KnownDifference> All = Bundled.ReadCsv("differences", row => new KnownDifference(
        row[0]!,
        row[1]!,
        row[2]!,
        row[3]!,
        row[4] == "yes",
        row[5]!
    ));

    /// <summary>The first that covers a cell.</summary>
    public static KnownDifference? Of(string paper, PublishedCell cell) =>
        All.Find(known =>
            known.Paper == paper
            && Covers(known.Tables, cell.Table)
            && Covers(known.Models, cell.Model)
            && Covers(known.Maturities, cell.Maturity)
        );

    private static bool Covers(string patterns, string value) =>
        patterns == "*" || patterns.Split(' ').Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, value));
}
