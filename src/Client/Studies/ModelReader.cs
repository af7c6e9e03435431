using Grid.Numerics.Curves;
using Grid.Numerics.Filters;
using Grid.Numerics.Macro;
using Grid.Numerics.Models;
using Grid.Numerics.Studies;

namespace Grid.Client.Studies;

/// <summary>Reads a study's [[model]] tables.</summary>
internal static class ModelReader
{
    public static readonly string[] Keys =
        ["name", "curve", "decay", "dynamics", "volatility", "macro_factors", "filter", "rho", "kappa", "zeta", "expectation", "burn_in"];

    public static IEnumerable<NamedModel> Read(TomlSection section)
    {
        var name = StudyReader.ReadName(section.Allow(Keys));
        var timeVarying = section.IsText("decay") && section.Word("decay", "time-varying") is not null;
        var defaults = new UnscentedSettings();
        var spec = new ModelSpec
        {
            Curve = section.Choice<Curve>("curve") ?? default,
            Decay = timeVarying ? NelsonSiegel.DieboldLiDecay : section.Number("decay", DecayBounds.Lower, DecayBounds.Upper) ?? NelsonSiegel.DieboldLiDecay,
            TimeVaryingDecay = timeVarying,
            Dynamics = section.Choice<Dynamics>("dynamics") ?? default,
            Volatility = section.Choice<Volatility>("volatility") ?? default,
            MacroFactors = section.Integer("macro_factors", 0, PrincipalComponents.Most) ?? 0,
            Filter = section.Choice<FilterKind>("filter") ?? (timeVarying ? FilterKind.Extended : FilterKind.Kalman),
            Unscented = new(section.Number("rho", 1e-4, 1) ?? defaults.Rho, section.Number("kappa", 0, 100) ?? defaults.Kappa, section.Number("zeta", 0, 100) ?? defaults.Zeta),
            Expectation = section.Choice<Expectation>("expectation") ?? default,
            BurnIn = section.Integer("burn_in", 0, 120) ?? 0,
        };
        return spec.Conflict() is { } conflict ? throw section.Fault(section.Line, $"model '{name}' cannot work: {conflict}.") : [new(name, spec)];
    }
}
