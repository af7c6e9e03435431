using Grid.Numerics.Curves;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Filters.Plain;

/// <summary>
/// The mean and covariance of the curve under a law of the state, and its covariance with the state, as each filter takes them.
/// </summary>
internal sealed record CurveMoments(Vector<double> Mean, Matrix<double> Covariance, Matrix<double> WithState)
{
    /// <param name="state">With the common shock last, if the system has one.</param>
    public static CurveMoments Of(StateSpaceSystem system, Gaussian state)
    {
        if (system.Shape.Kind == FilterKind.Unscented)
        {
            return Unscented(system, state);
        }

        var jacobian =
            system.Shape.Kind == FilterKind.Kalman ? Loadings(system) : NelsonSiegel.Jacobian(state.Mean, system.Shape.Maturities);
        if (system.Shape.CommonShock)
        {
            jacobian = jacobian.InsertColumn(system.Shape.States, ShockLoadings(system));
        }

        var withState = state.Covariance.TransposeAndMultiply(jacobian);
        return new(Curve(system, state.Mean), jacobian * withState, withState);
    }

    /// <summary>The yields at a state, without idiosyncratic noise. The common shock counts if the state includes it.</summary>
    public static Vector<double> Curve(StateSpaceSystem system, Vector<double> state)
    {
        var shape = system.Shape;
        var factors = state.SubVector(0, shape.States);
        if (shape.Kind != FilterKind.Kalman)
        {
            factors[NelsonSiegel.Factors] = Math.Max(factors[NelsonSiegel.Factors], DecayBounds.SigmaPointFloor);
        }

        var curve = shape.Kind == FilterKind.Kalman ? Loadings(system) * factors : NelsonSiegel.Yields(factors, shape.Maturities);
        return state.Count > shape.States ? curve + ShockLoadings(system) * state[shape.States] : curve;
    }

    /// <summary>Equations 40, 42 and 43 of Djodikromo (2016), in moves from the centre point so that its weight drops out.</summary>
    private static CurveMoments Unscented(StateSpaceSystem system, Gaussian state)
    {
        var settings = system.Shape.Unscented;
        var spread = settings.Spread(state.Mean.Count);
        var root = state.Root() * Math.Sqrt(spread);
        var steps = root.Append(-root);
        var centre = Curve(system, state.Mean);
        var moves = Matrix<double>.Build.DenseOfColumnVectors(
            steps.EnumerateColumns().Select(step => Curve(system, state.Mean + step) - centre)
        );
        var bias = moves.RowSums() / (2 * spread);
        var covariance =
            moves.TransposeAndMultiply(moves) / (2 * spread) + (settings.Zeta - settings.Rho * settings.Rho) * bias.OuterProduct(bias);
        return new(centre + bias, covariance, steps.TransposeAndMultiply(moves) / (2 * spread));
    }

    private static Matrix<double> Loadings(StateSpaceSystem system) =>
        Matrix<double>.Build.Dense(system.Shape.Maturities.Length, system.Shape.States, system.Loadings.ToArray());

    private static Vector<double> ShockLoadings(StateSpaceSystem system) => Vector<double>.Build.Dense(system.ShockLoadings.ToArray());
}
