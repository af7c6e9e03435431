using Grid.Numerics.Models;
using static System.FormattableString;

namespace Grid.Numerics.Combinations;

public enum Weighting
{
    Equal = 0,

    /// <summary>Djodikromo (2016), equation 52.</summary>
    InverseRmspe = 1,

    /// <summary>Aiolfi and Timmermann (2006); Djodikromo (2016), equation 53.</summary>
    InverseRank = 2,

    /// <summary>De Pooter, Ravazzolo and van Dijk (2010), section 5.1.</summary>
    InverseMspe = 3,

    /// <summary>Equal, without the highest and lowest 5% of the forecasts, and at least one of each.</summary>
    TrimmedMean = 4,

    /// <summary>Regression weights that follow a random walk (Yeh 2019, equations 31 and 32).</summary>
    Kalman = 5,

    /// <summary>Weights between 0 and 1 whose logits follow a random walk (Yeh 2019, equations 33–47).</summary>
    Particle = 6,

    /// <summary>All on the member with the lowest past RMSPE. Members that tie share it.</summary>
    Best = 7,
}

/// <summary>Which errors decide a maturity's weights.</summary>
public enum WeightsBy
{
    Maturity = 0,

    /// <summary>The mean over maturities of their RMSPEs, so that all maturities share one set of weights.</summary>
    Average = 1,
}

/// <summary>A weighted average of models' forecasts.</summary>
public sealed record CombinationSpec
{
    public string Name { get; init; } = "";

    public string[] Members { get; init; } = [];

    public Weighting Weights { get; init; }

    public WeightsBy By { get; init; }

    /// <summary>Past errors count for this many months up to the origin. Null for all of them.</summary>
    public int? Window { get; init; }

    /// <summary>How many months after its members' first origin the combination starts.</summary>
    public int WarmUp { get; init; }

    /// <summary>If given, only the members of the model confidence set at this significance level get a weight.</summary>
    public double? ConfidenceSet { get; init; }

    /// <summary>φ: the standard deviation of a Kalman weight's monthly change is φ/L times that of the error, for L members.</summary>
    public double Variation { get; init; } = 0.05;

    /// <summary>Whether particle weights also move against the members' recent losses.</summary>
    public bool Learning { get; init; }

    /// <summary>
    /// Look-ahead: the weights know the error of last month's forecast, although beyond one month it has not yet come true.
    /// </summary>
    public bool SeesPreviousError { get; init; }

    public Bands Bands { get; init; }

    /// <summary>A lower bound for its forecasts and bands, in percent.</summary>
    public double? Floor { get; init; }

    /// <inheritdoc cref="ModelSpec.FloorFollowsData"/>
    public bool FloorFollowsData { get; init; }

    /// <summary>Whether the weights come from the members' past mean squared errors.</summary>
    public bool ScoresErrors() => Weights is Weighting.InverseRmspe or Weighting.InverseRank or Weighting.InverseMspe or Weighting.Best;

    public bool IsTimeVarying() => Weights is Weighting.Kalman or Weighting.Particle;

    /// <summary>Why these settings cannot work together, in the words of a study file, or null if they can.</summary>
    public string? Conflict() =>
        this switch
        {
            { Weights: Weighting.TrimmedMean, Members.Length: < 3 } => "a trimmed mean needs at least three members",
            { ConfidenceSet: not null } when IsTimeVarying() || Weights == Weighting.TrimmedMean || By == WeightsBy.Average =>
                "confidence_set needs equal or inverse weights, by maturity",
            { By: WeightsBy.Average } when !ScoresErrors() =>
                "by = \"average\" needs best, inverse-rmspe, inverse-mspe or inverse-rank weights",
            { Window: not null, ConfidenceSet: null } when !ScoresErrors() => "these weights have no window of past errors",
            { Weights: not Weighting.Particle, Learning: true } => "learning needs weights = \"particle\"",
            { Weights: not Weighting.Kalman } when Variation != new CombinationSpec().Variation => "variation needs weights = \"kalman\"",
            _ => null,
        };

    /// <summary>The settings that decide the weights from the members' forecasts, as text for a key.</summary>
    public string Settings(int seed) =>
        string.Join(
            ' ',
            new[]
            {
                Invariant($"{Weights} {By} window={Window} warm-up={WarmUp} members={Members.Length}"),
                ConfidenceSet is null ? null : Invariant($"set={ConfidenceSet:R} seed={seed}"),
                Weights == Weighting.Kalman ? Invariant($"variation={Variation:R}") : null,
                Weights == Weighting.Particle ? Invariant($"learning={Learning} seed={seed}") : null,
                SeesPreviousError ? "sees-previous-error" : null,
            }.OfType<string>()
        );
}
