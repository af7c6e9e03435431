using Grid.Numerics.Curves;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.Shared;

/// <summary>What holds for the decays of a Nelson-Siegel curve, however it is estimated.</summary>
internal static class CurveRules
{
    public static int FewestMaturities(ModelSpec spec) =>
        CurveFamily.Of(spec.Curve) is { } curve ? curve.Factors + (spec.DecayKind == DecayKind.Fixed ? 0 : curve.Decays) : 1;

    public static string? Conflict(ModelSpec spec) =>
        spec switch
        {
            _ when CurveFamily.Of(spec.Curve)?.Decays != 2 && (spec.SecondDecay ?? spec.DecayRange.Gap) is not null =>
                "second_decay and decay_gap need a curve with two decays",
            { Curve: Curve.Svensson } when spec.SecondDecay == spec.Decay => "Svensson's two decays must differ",
            { DecayKind: DecayKind.Fixed or DecayKind.TimeVarying } when spec.DecayRange != new DecayRange() =>
                "decay_bounds and decay_gap need decay = \"estimated\" or \"monthly\"",
            { DecayRange: var range } when 1 / range.Lower <= 1 / range.Upper + (range.Gap ?? 0) =>
                "its decay_bounds and decay_gap leave no decay to choose",
            { DecayKind: not DecayKind.Monthly, DecayForecast: DecayForecast.Dynamics } => "decay_forecast needs decay = \"monthly\"",
            _ => null,
        };
}
