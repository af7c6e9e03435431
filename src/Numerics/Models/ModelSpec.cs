using Grid.Numerics.Curves;
using Grid.Numerics.Filters;
using Grid.Numerics.Panels;
using static System.FormattableString;

namespace Grid.Numerics.Models;

/// <summary>A model as a composition of parts. The defaults are the dynamic Nelson-Siegel model; <see cref="ModelRules"/> says which parts go together.</summary>
public sealed record ModelSpec
{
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

    public static ModelSpec RandomWalk { get; } =
        new()
        {
            Curve = Curve.None,
            Dynamics = Dynamics.RandomWalk,
            Method = Method.TwoStep,
        };

    /// <summary>Whether the model has a likelihood to maximise.</summary>
    public bool IsFiltered() => Method != Method.TwoStep;

    public string FilterName() =>
        !IsFiltered() ? "none"
        : Mean == FactorMean.MarkovSwitching ? "kim"
        : Filter.ToString().ToLowerInvariant();

    /// <summary>The fixed or starting decays, as many as the curve has.</summary>
    public double[] Decays() => CurveFamily.Of(Curve)?.Decays == 2 ? [Decay, SecondDecay ?? 3 * Decay] : [Decay];

    /// <summary>The number of macro series in the transition equation.</summary>
    public int MacroRegressors() => MacroFactors * (MacroTiming == MacroTiming.CurrentAndLagged ? 2 : 1);

    /// <summary>Those of a panel's maturities that the model is fitted to.</summary>
    public double[] FittedOf(double[] maturities) => Maturities is null ? maturities : [.. maturities.Intersect(Maturities.Months)];

    /// <summary>The rough time of a fit, with that of DNS as 1.</summary>
    public double RelativeCost() =>
        Curve == Curve.Affine ? 5 + 10 * MacroFactors
        : !IsFiltered() ? 0.2
        : (
            Filter switch
            {
                FilterKind.Kalman => 1,
                FilterKind.Extended => 4,
                _ => 9,
            }
        )
            * (Volatility == Volatility.Garch ? 2.5 : 1)
            * (Mean == FactorMean.Constant ? 1 : 5)
            * (DecayKind == DecayKind.Estimated ? 2 : 1);

    /// <summary>
    /// The simpler models that this one contains and must fit at least as well:
    /// each extension by itself, or for a single extension the next smaller model.
    /// </summary>
    public IReadOnlyList<ModelSpec> Nested()
    {
        if (!IsFiltered())
        {
            return [];
        }

        var plain = this with
        {
            MacroFactors = 0,
            MacroTiming = default,
            MacroDynamics = default,
            Volatility = default,
            DecayKind = DecayKind == DecayKind.TimeVarying ? DecayKind.Fixed : DecayKind,
            Filter = default,
            Unscented = new(),
            Expectation = default,
            Mean = Mean == FactorMean.MarkovSwitching ? FactorMean.Constant : Mean,
        };
        ModelSpec[] extensions =
        [
            plain with
            {
                MacroFactors = MacroFactors,
                MacroTiming = MacroTiming,
                MacroDynamics = MacroDynamics,
            },
            plain with
            {
                Volatility = Volatility,
            },
            plain with
            {
                DecayKind = DecayKind,
                Filter = Filter,
                Unscented = Filter == FilterKind.Unscented ? Unscented : new(),
            },
            plain with
            {
                Mean = Mean,
            },
        ];
        var present = Array.FindAll(extensions, extension => extension != plain);

        // Models with a fixed decay are cheap enough to add their macro factors one at a time.
        return present is not [var only]
            ? present
            : [MacroFactors > 1 && DecayKind == DecayKind.Fixed ? only with { MacroFactors = MacroFactors - 1 } : plain];
    }

    /// <summary>
    /// The settings that decide a fit, as text for its key. A part that is absent adds nothing,
    /// so keys stay the same when the product gains parts.
    /// </summary>
    public string FitSettings() =>
        string.Join(
            ' ',
            new[]
            {
                Curve.ToString(),
                CurveFamily.Of(Curve) is null ? null : "decay=" + string.Join(',', Decays().Select(decay => Invariant($"{decay:R}"))),
                Named(DecayKind),
                DecayKind is DecayKind.Estimated or DecayKind.Monthly
                    ? Invariant($"range={DecayRange.Lower:R},{DecayRange.Upper:R},{DecayRange.Gap:R}")
                    : null,
                Named(DecayForecast),
                Named(Pinned),
                Named(Dynamics),
                Named(Covariance),
                Named(Mean),
                Mean == FactorMean.ShiftingEndpoints ? Invariant($"alpha={Smoothing:R}") : null,
                Named(Volatility),
                MacroFactors > 0 ? Invariant($"macro={MacroFactors}") : null,
                Named(MacroTiming),
                Named(MacroDynamics),
                Named(Method),
                Named(Filter),
                Filter == FilterKind.Unscented ? SigmaPointSettings() : null,
                Named(InitialState),
                BurnIn > 0 ? Invariant($"burn-in={BurnIn}") : null,
                Window is null ? null : Invariant($"window={Window}"),
                Maturities is null ? null : $"maturities={Maturities}",
                Named(Projection),
            }.OfType<string>()
        );

    /// <summary>The further settings that decide a forecast from a fit.</summary>
    public string ForecastSettings() => Expectation == Expectation.Unscented ? "unscented " + SigmaPointSettings() : "";

    private static string? Named<T>(T choice)
        where T : struct, Enum => choice.Equals(default(T)) ? null : choice.ToString();

    private string SigmaPointSettings() => Invariant($"rho={Unscented.Rho:R} kappa={Unscented.Kappa:R} zeta={Unscented.Zeta:R}");
}
