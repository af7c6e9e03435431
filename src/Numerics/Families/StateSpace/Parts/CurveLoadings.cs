using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Models;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>Λ: the loadings of a curve whose decays are fixed, or are parameters.</summary>
internal sealed class CurveLoadings(ModelSpec spec, double[] maturities) : IModelPart
{
    private readonly CurveFamily _family = CurveFamily.Of(spec.Curve)!;
    private readonly double[][]? _fixed =
        spec.DecayKind == DecayKind.Fixed ? CurveFamily.Of(spec.Curve)!.Loadings(spec.Decays(), maturities) : null;

    public IEnumerable<string> Names => _fixed is null ? _family.DecayNames : [];

    public IEnumerable<Constraint> Constraints => _fixed is null ? [new DecaysInRange(spec.DecayRange, _family.Decays)] : [];

    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant) => _fixed is null ? estimates.Decays : [];

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system)
    {
        var loadings = _fixed ?? _family.Loadings(values, maturities);
        for (var j = 0; j < loadings.Length; j++)
        {
            loadings[j].CopyTo(system.Loadings[(j * maturities.Length)..]);
        }
    }

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient)
    {
        if (_fixed is null)
        {
            foreach (var (j, derivative) in _family.Derivatives(values, maturities).Index())
            {
                gradient[_family.Terms[j].Decay] += Dense.Dot(
                    derivative,
                    systemGradient.Loadings.Slice(j * maturities.Length, maturities.Length)
                );
            }
        }
    }
}
