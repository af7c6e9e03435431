using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>One state with x(t+1) = μ + φ·(x(t) − μ) + η, η ~ N(0, q), started from its stationary law N(μ, q/(1 − φ²)).</summary>
/// <param name="scale">A large move of the state.</param>
internal abstract class AutoregressiveState(int index, string name, double scale) : IModelPart
{
    public IEnumerable<string> Names => [$"{name}.mean", $"{name}.persistence", $"{name}.variance"];

    public IEnumerable<Constraint> Constraints =>
        [new Unbounded(2 * scale), new Stationary(), new Variance(scale / 2, 1e-10 * scale * scale)];

    public virtual int Starts => 1;

    public virtual IEnumerable<double> Neutral => [double.NaN, double.NaN, double.NaN];

    protected int Index => index;

    public abstract IEnumerable<double> Start(TwoStepEstimates estimates, int variant);

    public virtual IEnumerable<Dictionary<string, double>> Hops(TwoStepEstimates estimates, int rank) => [];

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system)
    {
        var (mean, persistence, variance) = (values[0], values[1], values[2]);
        var diagonal = index * (system.Shape.States + 1);
        system.Intercept[index] = (1 - persistence) * mean;
        system.Transition[diagonal] = persistence;
        system.StateCovariance[diagonal] = variance;
        system.InitialMean[index] = mean;
        system.InitialCovariance[diagonal] = variance / (1 - persistence * persistence);
    }

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient)
    {
        var (mean, persistence, variance) = (values[0], values[1], values[2]);
        var diagonal = index * (systemGradient.Shape.States + 1);
        var inflation = 1 / (1 - persistence * persistence);
        var byInitialVariance = systemGradient.InitialCovariance[diagonal] * inflation;
        gradient[0] = systemGradient.Intercept[index] * (1 - persistence) + systemGradient.InitialMean[index];
        gradient[1] =
            systemGradient.Transition[diagonal]
            - systemGradient.Intercept[index] * mean
            + byInitialVariance * 2 * persistence * variance * inflation;
        gradient[2] = systemGradient.StateCovariance[diagonal] + byInitialVariance;
    }
}

/// <summary>Level, slope or curvature.</summary>
internal sealed class CurveFactor(int index, string name, double unit) : AutoregressiveState(index, name, scale: unit)
{
    public override IEnumerable<double> Start(TwoStepEstimates estimates, int variant)
    {
        var factor = estimates.Factors[Index];
        return [factor.Mean, factor.Persistence, factor.Variance];
    }
}
