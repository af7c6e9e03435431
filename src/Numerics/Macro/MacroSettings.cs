using System.IO.Enumeration;

namespace Grid.Numerics.Macro;

public enum Transformation
{
    /// <summary>Each series by its own FRED-MD code.</summary>
    FredMd = 0,

    None = 1,
}

/// <summary>How a macro panel becomes factors.</summary>
public sealed record MacroSettings
{
    public Transformation Transformation { get; init; }

    /// <summary>How many months after its date a value becomes known.</summary>
    public int ReleaseLag { get; init; } = 1;

    /// <summary>Series that are known at once, by name, with * and ? as wildcards. The default is FRED-MD's market prices.</summary>
    public string[] Unlagged { get; init; } = ["S&P*", "EX*USx", "EXUS*", "TWEX*", "FEDFUNDS"];

    /// <summary>Look-ahead: extract the factors once from the whole sample, not from each window.</summary>
    public bool FullSample { get; init; }

    public int LagOf(string series) => Unlagged.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, series)) ? 0 : ReleaseLag;
}
