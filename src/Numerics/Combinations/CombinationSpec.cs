namespace Grid.Numerics.Combinations;

public enum Weighting
{
    Equal = 0,

    /// <summary>Djodikromo (2016), equation 52.</summary>
    InverseRmspe = 1,

    /// <summary>Aiolfi and Timmermann (2006); Djodikromo (2016), equation 53.</summary>
    InverseRank = 2,
}

/// <summary>Which errors decide a maturity's weights.</summary>
public enum WeightsBy
{
    /// <summary>The mean over maturities of their RMSPEs, so that all maturities share one set of weights.</summary>
    Average = 0,

    Maturity = 1,
}

/// <summary>A weighted average of models' forecasts.</summary>
public sealed record CombinationSpec
{
    public string Name { get; init; } = "";

    public string[] Members { get; init; } = [];

    public Weighting Weights { get; init; }

    public WeightsBy By { get; init; }

    /// <summary>The weights rest on the errors of forecasts for this many months up to the origin.</summary>
    public int Window { get; init; } = 24;

    /// <summary>How many months after its members' first origin the combination starts.</summary>
    public int WarmUp { get; init; }

    /// <summary>The settings that decide the weights from the members' forecasts, as text for a key.</summary>
    public string Settings() => FormattableString.Invariant($"{Weights} {By} window={Window} warm-up={WarmUp} members={Members.Length}");
}
