using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>
/// Puts endpoints μ(t+1) = αβ(t) + (1 − α)μ(t) in the place of the factors' constant means, as states after the factors:
/// β(t+1) = ωβ(t) + (I − ω)μ(t) + η with ω = Φ + αI, and μ(1) = β(1) (Yeh 2019, equation 11). It has no parameter of its own.
/// </summary>
internal sealed class ShiftingEndpoints(int factors, double smoothing) : IModelPart
{
    public IEnumerable<string> Names => [];

    public IEnumerable<Constraint> Constraints => [];

    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant) => [];

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system)
    {
        var transition = system.Transition;
        var initial = system.InitialCovariance;
        for (var i = 0; i < factors; i++)
        {
            system.Intercept[i] = 0;
            system.InitialMean[factors + i] = system.InitialMean[i];
            transition[At(i, i)] += smoothing;
            transition[At(factors + i, i)] = smoothing;
            transition[At(factors + i, factors + i)] = 1 - smoothing;
            for (var j = 0; j < factors; j++)
            {
                transition[At(i, factors + j)] = (i == j ? 1 : 0) - transition[At(i, j)];
                initial[At(i, factors + j)] = initial[At(factors + i, j)] = initial[At(factors + i, factors + j)] = initial[At(i, j)];
            }
        }
    }

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient)
    {
        var initial = systemGradient.InitialCovariance;
        for (var i = 0; i < factors; i++)
        {
            systemGradient.Intercept[i] = 0;
            systemGradient.InitialMean[i] += systemGradient.InitialMean[factors + i];
            for (var j = 0; j < factors; j++)
            {
                systemGradient.Transition[At(i, j)] -= systemGradient.Transition[At(i, factors + j)];
                initial[At(i, j)] += initial[At(i, factors + j)] + initial[At(factors + i, j)] + initial[At(factors + i, factors + j)];
            }
        }
    }

    private int At(int row, int column) => row * 2 * factors + column;
}
