using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>R = σ²·I: one variance for all maturities, within the bounds that each of theirs would have.</summary>
internal sealed class CommonNoise(MeasurementNoise byMaturity) : IModelPart
{
    public IEnumerable<string> Names => ["noise.variance"];

    public IEnumerable<Constraint> Constraints => byMaturity.Constraints.Take(1);

    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant) => [byMaturity.Start(estimates, variant).Average()];

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system) => system.MeasurementVariances.Fill(values[0]);

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient)
    {
        gradient[0] = 0;
        foreach (var byVariance in systemGradient.MeasurementVariances)
        {
            gradient[0] += byVariance;
        }
    }
}
