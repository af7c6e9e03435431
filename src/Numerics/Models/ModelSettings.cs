using Grid.Numerics.Curves;
using Grid.Numerics.Filters;
using Grid.Numerics.Panels;
using static System.FormattableString;

namespace Grid.Numerics.Models;

/// <summary>
/// The settings that are properties of <see cref="ModelSpec"/>. A family declares any others itself, with <see cref="OwnSetting"/>.
/// </summary>
internal static class ModelSettings
{
    public const int MostMacroFactors = 10;

    private const int ShortestWindow = 24;
    private const int LongestWindow = 3000;
    private const int WidestGap = 1200;

    public static Setting<Curve> Curve { get; } =
        new("curve", (source, key) => source.Choice<Curve>(key), spec => spec.Curve, (spec, curve) => spec with { Curve = curve })
        {
            FitShare = spec => spec.Curve.ToString(),
        };

    public static Setting<(DecayKind Kind, double Rate)> Decay { get; } =
        new("decay", ReadDecay, spec => (spec.DecayKind, spec.Decay), (spec, to) => spec with { DecayKind = to.Kind, Decay = to.Rate })
        {
            FitShare = DecayShare,
        };

    /// <summary>Its share is within that of <see cref="Decay"/>.</summary>
    public static Setting<double?> SecondDecay { get; } =
        new("second_decay", (source, key) => ReadRate(source, key), spec => spec.SecondDecay, (spec, to) => spec with { SecondDecay = to });

    public static Setting<(double Lower, double Upper)> DecayLimits { get; } =
        new(
            "decay_bounds",
            ReadBounds,
            spec => (spec.DecayRange.Lower, spec.DecayRange.Upper),
            (spec, to) => spec with { DecayRange = spec.DecayRange with { Lower = to.Lower, Upper = to.Upper } }
        )
        {
            Implied = (spec, source) => (UsualRange(spec, source).Lower, UsualRange(spec, source).Upper),
            FitShare = spec =>
                spec.DecayKind is DecayKind.Estimated or DecayKind.Monthly
                    ? Invariant($"range={spec.DecayRange.Lower:R},{spec.DecayRange.Upper:R},{spec.DecayRange.Gap:R}")
                    : null,
        };

    /// <summary>Its share is within that of <see cref="DecayLimits"/>.</summary>
    public static Setting<double?> DecayGap { get; } =
        new(
            "decay_gap",
            (source, key) => source.Number(key, 0, WidestGap),
            spec => spec.DecayRange.Gap,
            (spec, gap) => spec with { DecayRange = spec.DecayRange with { Gap = gap } }
        )
        {
            Implied = (spec, source) => UsualRange(spec, source).Gap,
        };

    public static Setting<DecayForecast> DecayForecast { get; } =
        Choice("decay_forecast", spec => spec.DecayForecast, (spec, to) => spec with { DecayForecast = to });

    public static Setting<PinnedFactor> Pinned { get; } = Choice("pinned", spec => spec.Pinned, (spec, to) => spec with { Pinned = to });

    public static Setting<Dynamics> Dynamics { get; } =
        Choice("dynamics", spec => spec.Dynamics, (spec, to) => spec with { Dynamics = to });

    public static Setting<Covariance> Covariance { get; } =
        Choice("covariance", spec => spec.Covariance, (spec, to) => spec with { Covariance = to });

    public static Setting<FactorMean> Mean { get; } = Choice("mean", spec => spec.Mean, (spec, to) => spec with { Mean = to });

    public static Setting<double> Smoothing { get; } =
        new(
            "smoothing",
            (source, key) => source.Number(key, 0.001, 0.999),
            spec => spec.Smoothing,
            (spec, to) => spec with { Smoothing = to }
        )
        {
            FitShare = spec => spec.Mean == FactorMean.ShiftingEndpoints ? Invariant($"alpha={spec.Smoothing:R}") : null,
        };

    public static Setting<Volatility> Volatility { get; } =
        Choice("volatility", spec => spec.Volatility, (spec, to) => spec with { Volatility = to });

    public static Setting<int> MacroFactors { get; } =
        new(
            "macro_factors",
            (source, key) => source.Integer(key, 0, MostMacroFactors),
            spec => spec.MacroFactors,
            (spec, count) => spec with { MacroFactors = count }
        )
        {
            FitShare = spec => spec.MacroFactors > 0 ? Invariant($"macro={spec.MacroFactors}") : null,
        };

    public static Setting<MacroTiming> MacroTiming { get; } =
        Choice("macro_timing", spec => spec.MacroTiming, (spec, to) => spec with { MacroTiming = to });

    public static Setting<MacroDynamics> MacroDynamics { get; } =
        Choice("macro_dynamics", spec => spec.MacroDynamics, (spec, to) => spec with { MacroDynamics = to });

    public static Setting<Method> Estimator { get; } =
        Choice(
            "estimator",
            spec => spec.Method,
            (spec, to) => spec with { Method = to },
            spec => NeedsTwoSteps(spec) ? Method.TwoStep : Method.OneStep
        );

    public static Setting<FilterKind> Filter { get; } =
        Choice(
            "filter",
            spec => spec.Filter,
            (spec, to) => spec with { Filter = to },
            spec => spec.DecayKind == DecayKind.TimeVarying ? FilterKind.Extended : FilterKind.Kalman
        );

    /// <summary>Its shares hold those of <see cref="Kappa"/> and <see cref="Zeta"/>.</summary>
    public static Setting<double> Rho { get; } =
        new(
            "rho",
            (source, key) => source.Number(key, 1e-4, 1),
            spec => spec.Unscented.Rho,
            (spec, rho) => spec with { Unscented = spec.Unscented with { Rho = rho } }
        )
        {
            FitShare = spec => spec.Filter == FilterKind.Unscented ? SigmaPoints(spec) : null,
        };

    public static Setting<double> Kappa { get; } =
        new(
            "kappa",
            (source, key) => source.Number(key, 0, 100),
            spec => spec.Unscented.Kappa,
            (spec, kappa) => spec with { Unscented = spec.Unscented with { Kappa = kappa } }
        );

    public static Setting<double> Zeta { get; } =
        new(
            "zeta",
            (source, key) => source.Number(key, 0, 100),
            spec => spec.Unscented.Zeta,
            (spec, zeta) => spec with { Unscented = spec.Unscented with { Zeta = zeta } }
        );

    public static Setting<InitialState> InitialState { get; } =
        Choice(
            "initial_state",
            spec => spec.InitialState,
            (spec, to) => spec with { InitialState = to },
            spec => spec is { Method: not Method.TwoStep, Dynamics: Models.Dynamics.RandomWalk } ? Models.InitialState.Sample : default
        );

    public static Setting<int> BurnIn { get; } =
        new("burn_in", (source, key) => source.Integer(key, 0, 120), spec => spec.BurnIn, (spec, months) => spec with { BurnIn = months })
        {
            FitShare = spec => spec.BurnIn > 0 ? Invariant($"burn-in={spec.BurnIn}") : null,
        };

    public static Setting<int?> Window { get; } =
        new(
            "window",
            (source, key) => source.Integer(key, ShortestWindow, LongestWindow),
            spec => spec.Window,
            (spec, months) => spec with { Window = months }
        )
        {
            FromStudy = true,
            FitShare = spec => spec.Window is null ? null : Invariant($"window={spec.Window}"),
        };

    public static Setting<MaturityList?> Maturities { get; } =
        new("maturities", (source, key) => source.Maturities(key), spec => spec.Maturities, (spec, to) => spec with { Maturities = to })
        {
            OfOwnData = true,
            FitShare = spec => spec.Maturities is null ? null : $"maturities={spec.Maturities}",
        };

    public static Setting<Projection> Projection { get; } =
        Choice(
            "forecasts",
            spec => spec.Projection,
            (spec, to) => spec with { Projection = to },
            spec => UsesStandardErrors(spec) ? Models.Projection.Direct : Models.Projection.Iterated
        );

    public static Setting<Expectation> Expectation { get; } =
        new(
            "expectation",
            (source, key) => source.Choice<Expectation>(key),
            spec => spec.Expectation,
            (spec, to) => spec with { Expectation = to }
        )
        {
            ForecastShare = spec => spec.Expectation == Models.Expectation.Unscented ? $"unscented {SigmaPoints(spec)}" : null,
        };

    public static Setting<Noise> Noise { get; } = Choice("noise", spec => spec.Noise, (spec, to) => spec with { Noise = to });

    public static Setting<bool> Anchor { get; } =
        new("anchor", (source, key) => source.Flag(key), spec => spec.Anchored, (spec, to) => spec with { Anchored = to })
        {
            FitShare = spec => spec.Anchored ? "anchored" : null,
        };

    /// <summary>It has no share: bands are worked out when they are asked for.</summary>
    public static Setting<Bands> Bands { get; } =
        new("bands", (source, key) => source.Choice<Bands>(key), spec => spec.Bands, (spec, to) => spec with { Bands = to })
        {
            FromStudy = true,
        };

    /// <summary>One that follows the data has no share: like bands, it is applied when forecasts are asked for.</summary>
    public static Setting<(double? Level, bool FollowsData)> Floor { get; } =
        new(
            "floor",
            (source, key) => source.IsText(key) ? (null, source.Word(key, "data") is not null) : (source.Number(key, -100, 100), false),
            spec => (spec.Floor, spec.FloorFollowsData),
            (spec, to) => spec with { Floor = to.Level, FloorFollowsData = to.FollowsData }
        )
        {
            FromStudy = true,
            ForecastShare = spec => spec.Floor is null ? null : Invariant($"floor={spec.Floor:R}"),
        };

    public static Setting<string?> File { get; } =
        new("file", (source, key) => source.Text(key), spec => spec.File, (spec, to) => spec with { File = to })
        {
            FitShare = spec => spec.Supplied is null ? null : $"file={spec.Supplied.Hash}",
        };

    /// <summary>In the order of their shares in a key, which stored results depend on. A default may follow from those before it.</summary>
    public static IReadOnlyList<Setting> All { get; } =
    [
        Curve, Decay, SecondDecay, DecayLimits, DecayGap, DecayForecast, Pinned, Dynamics, Covariance, Mean, Smoothing, Volatility,
        MacroFactors, MacroTiming, MacroDynamics, Estimator, Filter, Rho, Kappa, Zeta, InitialState, BurnIn, Window, Maturities,
        Projection, Expectation, Noise, Anchor, Bands, Floor, File,
    ];

    /// <summary>Those that every family takes.</summary>
    public static IReadOnlyList<Setting> General { get; } = [Window, Maturities, Bands, Floor];

    public static IReadOnlyList<Setting> Macro { get; } = [MacroFactors, MacroTiming, MacroDynamics];

    public static IReadOnlyList<Setting> Decays { get; } = [Decay, SecondDecay, DecayLimits, DecayGap];

    /// <summary>One of an enum's values, whose name is its share unless it is the first.</summary>
    private static Setting<T> Choice<T>(
        string key,
        Func<ModelSpec, T> get,
        Func<ModelSpec, T, ModelSpec> set,
        Func<ModelSpec, T>? implied = null
    )
        where T : struct, Enum =>
        new(key, (source, _) => source.Choice<T>(key), get, set)
        {
            Implied = implied is null ? null : (spec, _) => implied(spec),
            FitShare = spec => get(spec).Equals(default(T)) ? null : get(spec).ToString(),
        };

    private static bool UsesStandardErrors(ModelSpec spec) => spec.Dynamics is Models.Dynamics.Arq or Models.Dynamics.Arql;

    private static bool NeedsTwoSteps(ModelSpec spec) =>
        CurveFamily.Of(spec.Curve) is null
        || spec.DecayKind == DecayKind.Monthly
        || spec.Pinned != PinnedFactor.None
        || spec.Projection == Models.Projection.Direct
        || UsesStandardErrors(spec);

    private static double ReadRate(ISettingSource source, string key) => source.Number(key, DecayBounds.Lower, DecayBounds.Upper);

    private static (DecayKind, double) ReadDecay(ISettingSource source, string key) =>
        source.IsText(key) ? (source.Choice<DecayKind>(key), NelsonSiegel.DieboldLiDecay) : (DecayKind.Fixed, ReadRate(source, key));

    private static (double, double) ReadBounds(ISettingSource source, string key)
    {
        if (source.IsText(key))
        {
            source.Word(key, "free");
            return (DecayBounds.Lower, DecayBounds.Upper);
        }

        return source.Numbers(key, 1e-4, 10) is [var lower, var upper]
            ? (lower, upper)
            : throw source.Fault(key, $"'{key}' needs two rates per month, such as [0.03, 0.15], or \"free\".");
    }

    private static DecayRange UsualRange(ModelSpec spec, ISettingSource source) =>
        DecayRange.Usual(spec.Curve, monthly: spec.DecayKind == DecayKind.Monthly && !source.IsText(DecayLimits.Key));

    private static string? DecayShare(ModelSpec spec)
    {
        var kind = spec.DecayKind == DecayKind.Fixed ? null : spec.DecayKind.ToString();
        var rates = string.Join(',', spec.Decays().Select(decay => Invariant($"{decay:R}")));
        return CurveFamily.Of(spec.Curve) is null ? kind : $"decay={rates} {kind}".TrimEnd();
    }

    private static string SigmaPoints(ModelSpec spec) =>
        Invariant($"rho={spec.Unscented.Rho:R} kappa={spec.Unscented.Kappa:R} zeta={spec.Unscented.Zeta:R}");
}
