using System.IO.Enumeration;

namespace Grid.Numerics.Macro;

public enum Transformation
{
    /// <summary>Each series by its own FRED-MD code.</summary>
    FredMd = 0,

    None = 1,

    /// <summary>Twelve-month changes, of logarithms where the code takes them, in place of every difference.</summary>
    Annual = 2,
}

/// <summary>How a macro panel becomes factors.</summary>
public sealed record MacroSettings
{
    /// <summary>Enough for a late release, and for a hole of a few months after it is differenced twice.</summary>
    internal const int UsualBridge = 6;

    /// <summary>FRED-MD's price-earnings ratio waits for earnings, and ends up to five months before the other series.</summary>
    private const int EarningsLag = 6;

    public Transformation Transformation { get; init; }

    /// <summary>How many months after its date a value becomes known.</summary>
    public int ReleaseLag { get; init; } = 1;

    /// <summary>Whether origins lie before their month's end. Every series is then known a month later, market prices too.</summary>
    public bool InMidMonth { get; init; }

    /// <summary>Series that are known at once, by name, with * and ? as wildcards. The default is FRED-MD's market prices.</summary>
    public string[] Unlagged { get; init; } = ["S&P 500", "S&P: indust", "EX*USx", "EXUS*", "TWEX*", "FEDFUNDS"];

    /// <summary>Look-ahead: extract the factors once from the whole sample, not from each window.</summary>
    public bool FullSample { get; init; }

    /// <summary>Series to leave out, by name with wildcards or by a group of <see cref="Groups"/>.</summary>
    public string[] Excluded { get; init; } = [];

    /// <summary>Whether to replace outliers, as judged within each window.</summary>
    public bool ReplaceOutliers { get; init; }

    /// <summary>
    /// The longest run of missing months that a window fills from its own data. With zero, a series with a gap is dropped.
    /// </summary>
    public int Bridge { get; init; }

    /// <summary>Groups of FRED-MD's series. The funds rate is not among the interest rates: the papers keep it.</summary>
    public static IReadOnlyDictionary<string, string[]> Groups { get; } =
        new Dictionary<string, string[]>
        {
            ["interest-rates"] = ["CP3M*", "TB?MS", "GS1", "GS5", "GS10", "AAA", "BAA"],
            ["spreads"] = ["COMPAPFF*", "*FFM"],
            ["exchange-rates"] = ["EX*USx", "EXUS*", "TWEX*"],
            ["stock-market"] = ["S&P*", "V?XCLSx", "VXOCLSx"],
            ["housing"] = ["HOUST*", "PERMIT*"],
        };

    public bool Includes(string series) => !Matches(Excluded.SelectMany(name => Groups.GetValueOrDefault(name) ?? [name]), series);

    public int LagOf(string series)
    {
        var lag = ReleaseLag > 0 && Matches(["S&P PE ratio"], series) ? Math.Max(ReleaseLag, EarningsLag) : ReleaseLag;
        return (Matches(Unlagged, series) ? 0 : lag) + (InMidMonth ? 1 : 0);
    }

    private static bool Matches(IEnumerable<string> patterns, string series) =>
        patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, series));
}
