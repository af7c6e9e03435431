using Grid.Numerics.Algebra;

namespace Grid.Numerics.Optimisation;

/// <summary>Where a climb ended.</summary>
/// <param name="InverseCurvature">The inverse of minus the Hessian as last estimated, row-major; null after a failure.</param>
public sealed record Optimum(Evaluated At, FitStatus Status, int Iterations, double[]? InverseCurvature);

/// <summary>The settings of one climb.</summary>
public sealed record ClimbOptions
{
    /// <summary>A climb has converged when a Newton step promises less than this gain.</summary>
    public double Tolerance { get; init; } = 1e-6;

    public int MostIterations { get; init; } = 600;

    /// <summary>The inverse curvature at a nearby optimum. Without it, the curvature is measured at the start.</summary>
    public double[]? InverseCurvature { get; init; }

    /// <summary>Whether convergence must also hold under curvature measured at the last point, which the result then carries.</summary>
    public bool Verify { get; init; }

    /// <summary>Hears the iteration and the value after each step.</summary>
    public Action<int, double>? Progress { get; init; }

    /// <summary>A climb ends, as if out of iterations, once it is too slow to reach this value.</summary>
    internal double Goal { get; init; } = double.NegativeInfinity;
}

/// <summary>
/// Maximises by BFGS (Nocedal and Wright 2006, section 6.1), measuring the curvature afresh whenever its estimate leads nowhere.
/// </summary>
public static class Bfgs
{
    /// <summary>When no step gains anything, a promised gain below this is put down to rounding.</summary>
    private const double RoundingGain = 1e-4;

    /// <summary>A goal is out of reach if the gain of the last so many iterations, as many times again, would fall short of it.</summary>
    private const int Pace = 10;

    public static async Task<Optimum> MaximiseAsync(IObjective objective, double[] start, ClimbOptions options)
    {
        var at = await objective.EvaluateAsync(start);
        if (!double.IsFinite(at.Value))
        {
            return new(at, FitStatus.Failed, 0, null);
        }

        var inverse = (double[]?)options.InverseCurvature?.Clone();
        var iterations = 0;
        List<double> values = [];
        while (iterations < options.MostIterations && !IsHopeless(values, options.Goal))
        {
            var measured = inverse is null;
            inverse ??= Curvature.Invert(await Curvature.InformationAsync(objective, at));
            var direction = Dense.Multiply(inverse, at.Gradient);
            var promise = Dense.Dot(direction, at.Gradient) / 2;
            var settled = promise >= 0 && promise < options.Tolerance * (measured ? 10 : 1);
            if (settled && (measured || !options.Verify))
            {
                return new(at, FitStatus.Converged, iterations, inverse);
            }

            if (!settled && promise > 0 && await LineSearch.ClimbAsync(objective, at, direction) is { } next)
            {
                Update(inverse, at, next);
                at = next;
                iterations++;
                values.Add(at.Value);
                options.Progress?.Invoke(iterations, at.Value);
            }
            else if (measured)
            {
                return new(at, promise < RoundingGain ? FitStatus.Converged : FitStatus.Stalled, iterations, inverse);
            }
            else
            {
                inverse = null;
            }
        }

        return new(at, FitStatus.IterationLimit, iterations, inverse);
    }

    private static bool IsHopeless(List<double> values, double goal) =>
        values.Count > Pace && values[^1] + Pace * (values[^1] - values[^(Pace + 1)]) < goal;

    /// <summary>H += (1 + y′Hy/s′y)·ss′/s′y − (Hys′ + sy′H)/s′y, for the step s and the fall y of the gradient.</summary>
    private static void Update(double[] inverse, Evaluated from, Evaluated to)
    {
        var step = Dense.Along(to.Point, -1, from.Point);
        var fall = Dense.Along(from.Gradient, -1, to.Gradient);
        var bend = Dense.Dot(step, fall);
        if (!(bend > 0))
        {
            return;
        }

        var mapped = Dense.Multiply(inverse, fall);
        var weight = 1 + Dense.Dot(fall, mapped) / bend;
        for (var i = 0; i < step.Length; i++)
        {
            var row = inverse.AsSpan(i * step.Length, step.Length);
            Dense.AddScaled(row, (weight * step[i] - mapped[i]) / bend, step);
            Dense.AddScaled(row, -step[i] / bend, mapped);
        }
    }
}
