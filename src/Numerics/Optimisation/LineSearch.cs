using Grid.Numerics.Algebra;

namespace Grid.Numerics.Optimisation;

/// <summary>
/// Finds a step that meets the weak Wolfe conditions (Nocedal and Wright 2006, section 3.1), or at least the first of them.
/// </summary>
internal static class LineSearch
{
    private const double SufficientGain = 1e-4;
    private const double SufficientFlattening = 0.9;
    private const double LongestMove = 1;
    private const int MostTrials = 16;

    /// <summary>Null when no trial gained anything.</summary>
    public static async Task<Evaluated?> ClimbAsync(IObjective objective, Evaluated start, double[] direction)
    {
        var slope = Dense.Dot(start.Gradient, direction);
        var longest = LongestMove / direction.Max(Math.Abs);
        var step = Math.Min(1, longest);
        Evaluated? best = null;
        var shortened = false;
        for (var trial = 0; trial < MostTrials; trial++)
        {
            var next = await objective.EvaluateAsync(Dense.Along(start.Point, step, direction));
            var gain = next.Value - start.Value;
            if (gain >= SufficientGain * step * slope && gain > 0 && (best is null || next.Value > best.Value))
            {
                best = next;
                if (shortened || step >= longest || Dense.Dot(next.Gradient, direction) <= SufficientFlattening * slope)
                {
                    break;
                }

                step = Math.Min(4 * step, longest);
            }
            else if (best is not null)
            {
                break;
            }
            else
            {
                // The top of the parabola through both values and the first slope.
                step *= Math.Clamp(slope * step / (2 * (slope * step - gain)), 0.1, 0.5);
                shortened = true;
            }
        }

        return best;
    }
}
