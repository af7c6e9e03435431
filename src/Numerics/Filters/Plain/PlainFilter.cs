using Grid.Numerics.Curves;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Filters.Plain;

/// <summary>The laws of the state before and after each month's yields, with the common shock last if there is one.</summary>
public sealed record FilterPath(double LogLikelihood, IReadOnlyList<Gaussian> Predicted, IReadOnlyList<Gaussian> Filtered);

/// <summary>
/// The Kalman, extended and unscented filters in their dense textbook form: the twin of the fast filter, and the source of whole paths.
/// </summary>
public static class PlainFilter
{
    public static FilterPath Run(StateSpaceSystem system, Observations observations)
    {
        var shape = system.Shape;
        var state = new Gaussian(Vector<double>.Build.Dense(system.InitialMean.ToArray()), Square(system.InitialCovariance, shape.States));
        var shockVariance = shape.CommonShock ? system.Garch[GarchTerm.Initial] : 0;
        List<Gaussian> predicted = [],
            filtered = [];
        var total = 0.0;
        for (var t = 0; t < observations.Yields.Months; t++)
        {
            state = state with { Mean = Truncated(shape, state.Mean) };
            predicted.Add(shape.CommonShock ? state.Append(shockVariance) : state);
            var (updated, density) = Update(system, predicted[t], observations.Yields.Row(observations.Yields.First + t).ToArray());
            filtered.Add(updated);
            total += t >= observations.BurnIn ? density : 0;
            if (shape.CommonShock)
            {
                var shock = updated.Mean[shape.States];
                var terms = system.Garch;
                shockVariance = terms[GarchTerm.Constant] + terms[GarchTerm.Arch] * shock * shock + terms[GarchTerm.Garch] * shockVariance;
            }

            state = Predict(system, updated.Head(shape.States), observations.RegressorsOf(t)[..shape.MacroFactors]);
        }

        return new(total, predicted, filtered);
    }

    /// <summary>
    /// The states given all months (Rauch, Tung and Striebel 1965): x(t|T) = x(t|t) + C·Φ′·P(t+1)⁻¹·(x(t+1|T) − x(t+1|t)),
    /// where C is the filtered covariance of the whole state with the factors. The GARCH variances are taken as filtered.
    /// </summary>
    public static Vector<double>[] Smooth(StateSpaceSystem system, FilterPath path)
    {
        var states = system.Shape.States;
        var transition = Square(system.Transition, states);
        var smoothed = path.Filtered.Select(law => law.Mean).ToArray();
        for (var t = smoothed.Length - 2; t >= 0; t--)
        {
            var next = path.Predicted[t + 1].Head(states);
            var surprise = next.Covariance.PseudoInverse() * (smoothed[t + 1].SubVector(0, states) - next.Mean);
            smoothed[t] +=
                path.Filtered[t].Covariance.SubMatrix(0, smoothed[t].Count, 0, states) * transition.TransposeThisAndMultiply(surprise);
        }

        return smoothed;
    }

    /// <summary>x(t+1|t) = c + Φ·x(t|t) + B·f(t) and P(t+1|t) = Φ·P(t|t)·Φ′ + Q.</summary>
    internal static Gaussian Predict(StateSpaceSystem system, Gaussian state, double[] macro)
    {
        var states = system.Shape.States;
        var transition = Square(system.Transition, states);
        var mean = Vector<double>.Build.Dense(system.Intercept.ToArray()) + transition * state.Mean;
        for (var i = 0; i < system.MacroLoadings.Length; i++)
        {
            mean[i / macro.Length] += system.MacroLoadings[i] * macro[i % macro.Length];
        }

        return new(mean, (transition * state.Covariance).TransposeAndMultiply(transition) + Square(system.StateCovariance, states));
    }

    /// <summary>The state with its decay, if it has one, within bounds.</summary>
    internal static Vector<double> Truncated(FilterShape shape, Vector<double> state) =>
        shape.Kind == FilterKind.Kalman
            ? state
            : state.MapIndexed((i, value) => i == NelsonSiegel.Factors ? DecayBounds.Truncate(value) : value, Zeros.Include);

    internal static Matrix<double> Square(ReadOnlySpan<double> rowMajor, int size) =>
        Matrix<double>.Build.DenseOfRowMajor(size, size, rowMajor.ToArray());

    /// <summary>
    /// With innovation v, its covariance F and K = cov(x, v)·F⁻¹: x += Kv and P −= KFK′, over the yields that were observed.
    /// </summary>
    internal static (Gaussian State, double LogDensity) Update(StateSpaceSystem system, Gaussian state, double[] yields)
    {
        var seen = Enumerable.Range(0, yields.Length).Where(i => !double.IsNaN(yields[i])).ToArray();
        if (seen.Length == 0)
        {
            return (state, 0);
        }

        var moments = CurveMoments.Of(system, state);
        var innovation = Vector<double>.Build.Dense(seen.Length, i => yields[seen[i]] - moments.Mean[seen[i]]);
        var withState = Matrix<double>.Build.Dense(state.Mean.Count, seen.Length, (j, i) => moments.WithState[j, seen[i]]);
        var factor = Matrix<double>
            .Build.Dense(seen.Length, seen.Length, (i, j) =>
                moments.Covariance[seen[i], seen[j]] + (i == j ? system.MeasurementVariances[seen[i]] : 0)
            )
            .Cholesky();
        var scaled = factor.Solve(innovation);
        var covariance = state.Covariance - withState * factor.Solve(withState.Transpose());
        var density = -0.5 * (seen.Length * Math.Log(2 * Math.PI) + factor.DeterminantLn + innovation * scaled);
        return (new(state.Mean + withState * scaled, (covariance + covariance.Transpose()) / 2), density);
    }
}
