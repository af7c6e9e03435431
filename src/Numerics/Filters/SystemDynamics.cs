using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;

namespace Grid.Numerics.Filters;

internal static class SystemDynamics
{
    /// <summary>The transition equation of a system.</summary>
    public static FactorDynamics Dynamics(this StateSpaceSystem system) =>
        new(
            system.Intercept.ToArray(),
            SmallMatrix.Square(system.Transition.ToArray()),
            new(system.Shape.States, system.Shape.MacroFactors, system.MacroLoadings.ToArray()),
            SmallMatrix.Square(system.StateCovariance.ToArray())
        );
}
