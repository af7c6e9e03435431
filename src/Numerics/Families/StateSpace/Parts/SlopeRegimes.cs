using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;

namespace Grid.Numerics.Families.StateSpace.Parts;

/// <summary>
/// A second regime in which the slope's mean is higher by a gap g, so that the intercept gains (I − Φ)g (Yeh 2019, equation 13).
/// </summary>
internal sealed class SlopeRegimes(double unit) : IModelPart
{
    private const int Slope = 1;
    private const double StartStay = 0.95;

    /// <summary>
    /// Yeh's start, and two that let a regime take up the slope's rare large moves in either direction. The second regime is the higher.
    /// </summary>
    private static readonly double[][] StartValues =
    [
        [2, StartStay, StartStay],
        [10, StartStay, 0.7],
        [10, 0.7, StartStay],
    ];

    public IEnumerable<string> Names => ["regime2.slope.gap", "regime1.stay", "regime2.stay"];

    public IEnumerable<Constraint> Constraints => [new Unbounded(4 * unit), new Probability(), new Probability()];

    public int Starts => StartValues.Length;

    public IEnumerable<double> Neutral => [0, StartStay, StartStay];

    public IEnumerable<double> Start(TwoStepEstimates estimates, int variant) =>
        [StartValues[variant][0] * unit, .. StartValues[variant][1..]];

    public void Write(ReadOnlySpan<double> values, StateSpaceSystem system)
    {
        system.RegimeInitialShift[Slope] = values[0];
        values[1..].CopyTo(system.Stay);
        for (var i = 0; i < system.Shape.States; i++)
        {
            system.RegimeShift[i] = Reversion(system, i) * values[0];
        }
    }

    public void PullBack(ReadOnlySpan<double> values, StateSpaceSystem system, StateSpaceSystem systemGradient, Span<double> gradient)
    {
        gradient[0] = systemGradient.RegimeInitialShift[Slope];
        systemGradient.Stay.CopyTo(gradient[1..]);
        for (var i = 0; i < system.Shape.States; i++)
        {
            gradient[0] += systemGradient.RegimeShift[i] * Reversion(system, i);
            systemGradient.Transition[i * system.Shape.States + Slope] -= systemGradient.RegimeShift[i] * values[0];
        }
    }

    private static double Reversion(StateSpaceSystem system, int state) =>
        (state == Slope ? 1 : 0) - system.Transition[state * system.Shape.States + Slope];
}
