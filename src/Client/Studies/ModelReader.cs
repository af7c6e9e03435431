using Grid.Numerics.Curves;
using Grid.Numerics.Filters;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>Reads a study's [[model]] tables. A key that a model lacks comes from the model that it is <c>like</c>, or else from what its other parts imply.</summary>
internal static class ModelReader
{
    public static readonly string[] Keys =
    [
        "name",
        "like",
        "curve",
        "decay",
        "second_decay",
        "decay_bounds",
        "decay_gap",
        "decay_forecast",
        "pinned",
        "dynamics",
        "covariance",
        "mean",
        "smoothing",
        "volatility",
        "macro_factors",
        "macro_timing",
        "macro_dynamics",
        "estimator",
        "filter",
        "rho",
        "kappa",
        "zeta",
        "initial_state",
        "burn_in",
        "window",
        "maturities",
        "forecasts",
        "expectation",
    ];

    private const int ShortestWindow = 24;

    public static NamedModel[] Read(TomlSection study)
    {
        var (models, lineages) = (new List<NamedModel>(), new Dictionary<string, TomlSection[]>());
        var window = study.Integer("window", ShortestWindow, Limits.Months);
        foreach (var section in study.Sections("model"))
        {
            var name = StudyReader.ReadName(section.Allow(Keys));
            if (section.Has("like") && lineages.Count == 0)
            {
                throw section.Fault("like", "'like' must name a model further up, and this is the first.");
            }

            TomlSection[] lineage = [section, .. section.Has("like") ? lineages[section.Word("like", [.. lineages.Keys])!] : []];
            var spec = ReadSpec(key => Array.Find(lineage, ancestor => ancestor.Has(key)) ?? section);
            spec = spec with { Window = spec.Window ?? window };
            models.Add(
                spec.Conflict() is { } conflict
                    ? throw section.Fault(section.Line, $"model '{name}' cannot work: {conflict}.")
                    : new(name, spec)
            );
            lineages[name] =
            [
                .. Keys.Select(key => Array.Find(lineage, ancestor => ancestor.Has(key)))
                    .OfType<TomlSection>()
                    .Distinct()
                    .OrderBy(ancestor => Array.IndexOf(lineage, ancestor)),
            ];
        }

        return [.. models];
    }

    public static MaturityList? Maturities(TomlSection section, string key) =>
        section.Numbers(key, 0, Limits.LongestMaturity) switch
        {
            null => null,
            [] => throw section.Fault(key, $"'{key}' needs at least one maturity."),
            var months => new([.. months.Distinct().Order()]),
        };

    /// <param name="owner">Gives the table that a key is read from.</param>
    private static ModelSpec ReadSpec(Func<string, TomlSection> owner)
    {
        T? Choice<T>(string key)
            where T : struct, Enum => owner(key).Choice<T>(key);
        double? Number(string key, double least, double most) => owner(key).Number(key, least, most);
        int? Integer(string key, int least, int most) => owner(key).Integer(key, least, most);

        var (defaults, curve, pinned) = (new ModelSpec(), Choice<Curve>("curve") ?? default, Choice<PinnedFactor>("pinned") ?? default);
        var kind = owner("decay").IsText("decay") ? Choice<DecayKind>("decay") : null;
        var dynamics = Choice<Dynamics>("dynamics") ?? (curve is Curve.PrincipalComponents or Curve.Affine ? Dynamics.Var : Dynamics.Ar);
        var projection = Choice<Projection>("forecasts")
            ?? (dynamics is Dynamics.Arq or Dynamics.Arql ? Projection.Direct : Projection.Iterated);
        var onlyTwoStep =
            CurveFamily.Of(curve) is null || kind == DecayKind.Monthly || pinned != PinnedFactor.None || projection == Projection.Direct;
        var method = Choice<Method>("estimator") ?? (onlyTwoStep ? Method.TwoStep : Method.OneStep);
        var usual = DecayRange.Usual(curve, monthly: kind == DecayKind.Monthly && !owner("decay_bounds").IsText("decay_bounds"));
        var bounds = (
            owner("decay_bounds").IsText("decay_bounds") && owner("decay_bounds").Word("decay_bounds", "free") is not null
                ? null
                : owner("decay_bounds").Numbers("decay_bounds", 1e-4, 10)
        ) ?? [usual.Lower, usual.Upper];
        return new()
        {
            Curve = curve,
            DecayKind = kind ?? DecayKind.Fixed,
            Decay = (kind is null ? Number("decay", DecayBounds.Lower, DecayBounds.Upper) : null) ?? defaults.Decay,
            SecondDecay = Number("second_decay", DecayBounds.Lower, DecayBounds.Upper),
            DecayRange = bounds is [var lower, var upper]
                ? new(lower, upper, Number("decay_gap", 0, Limits.LongestMaturity) ?? usual.Gap)
                : throw owner("decay_bounds")
                    .Fault("decay_bounds", "'decay_bounds' needs two rates per month, such as [0.03, 0.15], or \"free\"."),
            DecayForecast = Choice<DecayForecast>("decay_forecast") ?? default,
            Pinned = pinned,
            Dynamics = dynamics,
            Covariance = Choice<Covariance>("covariance") ?? default,
            Mean = Choice<FactorMean>("mean") ?? default,
            Smoothing = Number("smoothing", 0.001, 0.999) ?? defaults.Smoothing,
            Volatility = Choice<Volatility>("volatility") ?? default,
            MacroFactors = Integer("macro_factors", 0, PrincipalComponents.Most) ?? 0,
            MacroTiming = Choice<MacroTiming>("macro_timing") ?? default,
            MacroDynamics = Choice<MacroDynamics>("macro_dynamics") ?? default,
            Method = method,
            Filter = Choice<FilterKind>("filter") ?? (kind == DecayKind.TimeVarying ? FilterKind.Extended : FilterKind.Kalman),
            Unscented = new(
                Number("rho", 1e-4, 1) ?? defaults.Unscented.Rho,
                Number("kappa", 0, 100) ?? defaults.Unscented.Kappa,
                Number("zeta", 0, 100) ?? defaults.Unscented.Zeta
            ),
            InitialState = Choice<InitialState>("initial_state")
                ?? (method != Method.TwoStep && dynamics == Dynamics.RandomWalk ? InitialState.Sample : default),
            BurnIn = Integer("burn_in", 0, 120) ?? 0,
            Window = Integer("window", ShortestWindow, Limits.Months),
            Maturities = Maturities(owner("maturities"), "maturities"),
            Projection = projection,
            Expectation = Choice<Expectation>("expectation") ?? default,
        };
    }
}
