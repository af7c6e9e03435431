using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>R: one variance of idiosyncratic noise per maturity.</summary>
internal sealed class MeasurementNoise(double[] maturities, double unit) : IModelPart
{
    public IEnumerable<string> Names => maturities.Select(maturity => FormattableString.Invariant($"noise.variance.{maturity}"));

    public IEnumerable<Constraint> Constraints => Enumerable.Repeat(Variance.OfNoise(unit), maturities.Length);

    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant) => estimates.ResidualVariances;

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system) => values.CopyTo(system.MeasurementVariances);

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient) =>
        systemGradient.MeasurementVariances.CopyTo(gradient);
}
