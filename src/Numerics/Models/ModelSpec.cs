using System.Globalization;
using Grid.Numerics.Curves;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Models;

public enum Curve
{
    NelsonSiegel = 0,

    /// <summary>The yields are modelled as they are.</summary>
    None = 1,
}

public enum Dynamics
{
    /// <summary>Each factor follows its own AR(1), with uncorrelated shocks.</summary>
    Ar = 0,

    RandomWalk = 1,
}

public enum Volatility
{
    Constant = 0,

    /// <summary>The yields share a shock with GARCH(1,1) variance.</summary>
    Garch = 1,
}

/// <summary>How the law of the future state becomes a yield forecast.</summary>
public enum Expectation
{
    /// <summary>The curve at the expected state (Djodikromo 2016, equation 48).</summary>
    PlugIn = 0,

    /// <summary>The unscented transform's mean of the curve.</summary>
    Unscented = 1,
}

/// <summary>A model as a composition of parts. The defaults are the dynamic Nelson-Siegel model.</summary>
public sealed record ModelSpec
{
    public Curve Curve { get; init; }

    /// <summary>The fixed decay per month. A time-varying decay starts its search from it.</summary>
    public double Decay { get; init; } = NelsonSiegel.DieboldLiDecay;

    /// <summary>Whether the decay is a fourth state.</summary>
    public bool TimeVaryingDecay { get; init; }

    public Dynamics Dynamics { get; init; }

    public Volatility Volatility { get; init; }

    /// <summary>How many principal components of the macro panel drive the states.</summary>
    public int MacroFactors { get; init; }

    public FilterKind Filter { get; init; }

    public UnscentedSettings Unscented { get; init; } = new();

    /// <summary>How many of a window's first months the likelihood leaves out.</summary>
    public int BurnIn { get; init; }

    public Expectation Expectation { get; init; }

    public static ModelSpec RandomWalk { get; } = new() { Curve = Curve.None, Dynamics = Dynamics.RandomWalk };

    /// <summary>Whether the model has a likelihood to maximise.</summary>
    public bool IsFiltered() => Curve != Curve.None;

    public string FilterName() => IsFiltered() ? Filter.ToString().ToLowerInvariant() : "none";

    /// <summary>The rough time of a fit, with that of DNS as 1.</summary>
    public double RelativeCost() => !IsFiltered() ? 0.1
        : (Filter switch { FilterKind.Kalman => 1, FilterKind.Extended => 4, _ => 9 }) * (Volatility == Volatility.Garch ? 2.5 : 1);

    /// <summary>Why these parts cannot work together, or null if they can.</summary>
    public string? Conflict() => this switch
    {
        { Curve: Curve.None } when this != RandomWalk => "a model without a curve can only be the random walk, with no other part",
        { Curve: not Curve.None, Dynamics: Dynamics.RandomWalk } => "random-walk dynamics need curve = \"none\"",
        { TimeVaryingDecay: true, Filter: FilterKind.Kalman } => "a time-varying decay makes the curve nonlinear, so it needs the extended or unscented filter",
        { TimeVaryingDecay: false, Filter: not FilterKind.Kalman } => "with a fixed decay the model is linear, so its filter is the Kalman filter",
        { TimeVaryingDecay: false, Expectation: Expectation.Unscented } => "the unscented expectation needs a time-varying decay",
        _ => null,
    };

    /// <summary>Why the model cannot be fitted to yields at these maturities, or null if it can.</summary>
    public string? Unsuited(double[] maturities) => IsFiltered() && maturities.Length < NelsonSiegel.Factors + (TimeVaryingDecay ? 1 : 0)
        ? $"its curve needs at least {NelsonSiegel.Factors + (TimeVaryingDecay ? 1 : 0)} maturities, and there are {maturities.Length}"
        : null;

    /// <summary>
    /// The simpler models that this one contains and must fit at least as well:
    /// each extension of DNS by itself, or for a single extension the next smaller model.
    /// </summary>
    public IReadOnlyList<ModelSpec> Nested()
    {
        var plain = new ModelSpec { Decay = Decay, BurnIn = BurnIn };
        ModelSpec[] extensions =
        [
            plain with { MacroFactors = MacroFactors },
            plain with { Volatility = Volatility },
            plain with { TimeVaryingDecay = TimeVaryingDecay, Filter = Filter, Unscented = Filter == FilterKind.Unscented ? Unscented : new() },
        ];
        var present = extensions.Where(extension => extension != plain).ToArray();
        return present.Length == 1 ? [plain with { MacroFactors = Math.Max(0, MacroFactors - 1) }] : present;
    }

    /// <summary>
    /// The settings that decide a fit, as text for its key. A part that is absent adds nothing,
    /// so keys stay the same when the product gains parts.
    /// </summary>
    public string FitSettings() => !IsFiltered() ? "random-walk" : string.Join(' ', new[]
    {
        Invariant($"nelson-siegel decay={Decay:R}"),
        TimeVaryingDecay ? "time-varying " + FilterName() : null,
        Filter == FilterKind.Unscented ? SigmaPointSettings() : null,
        Volatility == Volatility.Garch ? "garch" : null,
        MacroFactors > 0 ? Invariant($"macro={MacroFactors}") : null,
        BurnIn > 0 ? Invariant($"burn-in={BurnIn}") : null,
    }.OfType<string>());

    /// <summary>The further settings that decide a forecast from a fit.</summary>
    public string ForecastSettings() => Expectation == Expectation.Unscented ? "unscented " + SigmaPointSettings() : "";

    private string SigmaPointSettings() => Invariant($"rho={Unscented.Rho:R} kappa={Unscented.Kappa:R} zeta={Unscented.Zeta:R}");

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
