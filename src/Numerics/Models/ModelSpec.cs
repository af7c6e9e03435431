using Grid.Numerics.Curves;
using Grid.Numerics.Families;
using Grid.Numerics.Filters;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Models;

/// <summary>
/// A model as a composition of parts. The defaults are the dynamic Nelson-Siegel model; <see cref="ModelRules"/> says which parts go
/// together.
/// </summary>
public sealed record ModelSpec
{
    /// <summary>The name of its family. Null for one that follows from <see cref="Curve"/> and <see cref="Method"/>.</summary>
    public string? Family { get; init; }

    /// <summary>The settings that only its family has; null if all are at their defaults.</summary>
    public SettingValues? Own { get; init; }

    public Curve Curve { get; init; }

    public DecayKind DecayKind { get; init; }

    /// <summary>The fixed decay per month, or the start of the search for another kind.</summary>
    public double Decay { get; init; } = NelsonSiegel.DieboldLiDecay;

    /// <summary>Like <see cref="Decay"/>, for a curve with two. Null for three times the first.</summary>
    public double? SecondDecay { get; init; }

    /// <summary>For decays that are estimated, once or month by month.</summary>
    public DecayRange DecayRange { get; init; } = new();

    public DecayForecast DecayForecast { get; init; }

    public PinnedFactor Pinned { get; init; }

    public Dynamics Dynamics { get; init; }

    public Covariance Covariance { get; init; }

    public FactorMean Mean { get; init; }

    /// <summary>α, the weight of the latest factors in their shifting endpoints.</summary>
    public double Smoothing { get; init; } = 0.1;

    public Volatility Volatility { get; init; }

    /// <summary>How many principal components of the macro panel drive the states.</summary>
    public int MacroFactors { get; init; }

    public MacroTiming MacroTiming { get; init; }

    public MacroDynamics MacroDynamics { get; init; }

    public Method Method { get; init; }

    public FilterKind Filter { get; init; }

    public UnscentedSettings Unscented { get; init; } = new();

    public InitialState InitialState { get; init; }

    /// <summary>How many of a window's first months the likelihood leaves out.</summary>
    public int BurnIn { get; init; }

    /// <summary>The months in a rolling window. Null for one that expands from the start of the sample.</summary>
    public int? Window { get; init; }

    /// <summary>The maturities that the model is fitted to, of those in the panel. Null for all.</summary>
    public MaturityList? Maturities { get; init; }

    public Projection Projection { get; init; }

    public Expectation Expectation { get; init; }

    /// <summary>
    /// Look-ahead, for direct two-step forecasts: a one-month equation is fitted to the window that ends a month after the origin,
    /// by exact likelihood if it is an AR(1), and applied to the month before the target.
    /// </summary>
    public bool SeesMonthBeforeTarget { get; init; }

    public Noise Noise { get; init; }

    /// <summary>Whether forecasts carry the error of the model's curve at their origin, and so start from today's yields.</summary>
    public bool Anchored { get; init; }

    public Bands Bands { get; init; }

    /// <summary>A lower bound for forecasts and bands, in percent.</summary>
    public double? Floor { get; init; }

    /// <summary>Whether that bound is a point below the lower of zero and the lowest yield up to each origin.</summary>
    public bool FloorFollowsData { get; init; }

    /// <summary>The file of a model whose forecasts were made elsewhere.</summary>
    public string? File { get; init; }

    /// <summary>What that file holds.</summary>
    public SuppliedForecasts? Supplied { get; init; }

    public static ModelSpec RandomWalk { get; } =
        new()
        {
            Curve = Curve.None,
            Dynamics = Dynamics.RandomWalk,
            Method = Method.TwoStep,
        };

    /// <summary>Whether the model has a likelihood to maximise.</summary>
    public bool IsFiltered() => ModelFamilies.Of(this).HasLikelihood;

    internal bool FitsEachHorizon() => ModelFamilies.Of(this).FitsEachHorizon(this);

    public string FilterName() => ModelFamilies.Of(this).FilterName(this);

    /// <summary>The fixed or starting decays, as many as the curve has.</summary>
    public double[] Decays() => CurveFamily.Of(Curve)?.Decays == 2 ? [Decay, SecondDecay ?? 3 * Decay] : [Decay];

    /// <summary>The number of macro series in the transition equation.</summary>
    public int MacroRegressors() => MacroFactors * (MacroTiming == MacroTiming.CurrentAndLagged ? 2 : 1);

    /// <summary>Those of a panel's maturities that the model is fitted to.</summary>
    public double[] FittedOf(double[] maturities) => Maturities is null ? maturities : [.. maturities.Intersect(Maturities.Months)];

    /// <summary>The rough time of a fit, with that of DNS as 1.</summary>
    public double RelativeCost() => ModelFamilies.Of(this).Cost(this);

    /// <summary>
    /// The simpler models that this one contains and must fit at least as well:
    /// each extension by itself, or for a single extension the next smaller model.
    /// </summary>
    public IReadOnlyList<ModelSpec> Nested() => ModelFamilies.Of(this).Nested(this);

    /// <summary>
    /// The settings that decide a fit, as text for its key. A part that is absent adds nothing,
    /// so keys stay the same when the product gains parts.
    /// </summary>
    public string FitSettings()
    {
        var shares = ModelSettings.All.Union(ModelFamilies.Of(this).Settings).Select(setting => setting.FitShare(this));
        return string.Join(' ', shares.Prepend(Family).Append(SeesMonthBeforeTarget ? "sees-month-before-target" : null).OfType<string>());
    }

    /// <summary>The further settings that decide a forecast from a fit.</summary>
    public string ForecastSettings() => string.Join(' ', ModelSettings.All.Select(setting => setting.ForecastShare(this)).OfType<string>());
}
