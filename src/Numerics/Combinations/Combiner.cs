using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Combinations;

/// <summary>A combination's forecasts at one horizon, and the weights behind them.</summary>
/// <param name="Weights">By origin, maturity and member; null at an origin where a member failed.</param>
public sealed record Combined(ForecastSeries Forecasts, double[][]?[] Weights);

/// <summary>Combines forecasts with weights that rest only on errors already observed at each origin.</summary>
public static class Combiner
{
    /// <param name="members">In the order of the spec's, over the same origins and at one horizon.</param>
    public static Combined Combine(CombinationSpec spec, IReadOnlyList<ForecastSeries> members, YieldPanel actual)
    {
        var available = members[0].Origins;
        var origins = available with { From = available.From + spec.WarmUp };
        var weights = origins.Months()
            .Select(origin => members.All(member => member.At(origin) is not null) ? WeightsAt(spec, members, actual.Slice(new(actual.First, origin))) : null)
            .ToArray();
        var curves = weights.Select((byMaturity, o) => byMaturity?.Select((byMember, i) =>
        {
            var sum = 0.0;
            for (var m = 0; m < byMember.Length; m++)
            {
                sum += byMember[m] * members[m].At(origins.From + o)![i];
            }

            return sum;
        }).ToArray());
        return new(new(spec.Name, members[0].Horizon, origins.From, [.. curves]), weights);
    }

    /// <param name="known">The yields up to the origin.</param>
    private static double[][] WeightsAt(CombinationSpec spec, IReadOnlyList<ForecastSeries> members, YieldPanel known)
    {
        var rmspe = RecentRmspe(members, known, spec.Weights == Weighting.Equal ? 0 : spec.Window);
        if (spec.By == WeightsBy.Maturity)
        {
            return Array.ConvertAll(rmspe, byMember => WeightingSchemes.Weigh(spec.Weights, byMember));
        }

        var scored = rmspe.Where(byMember => !double.IsNaN(byMember[0])).ToArray();
        var shared = WeightingSchemes.Weigh(spec.Weights, [.. members.Select((_, m) => scored.Sum(byMember => byMember[m]) / scored.Length)]);
        return Array.ConvertAll(rmspe, _ => shared);
    }

    /// <summary>By maturity and member, over the last months' targets for which every member has an error.</summary>
    private static double[][] RecentRmspe(IReadOnlyList<ForecastSeries> members, YieldPanel known, int months)
    {
        var squares = Array.ConvertAll(known.Maturities, _ => new double[members.Count]);
        var counts = new int[squares.Length];
        var errors = new double[members.Count];
        var curves = new double[]?[members.Count];
        for (var row = Math.Max(0, known.Months - months); row < known.Months; row++)
        {
            var yields = known.Row(known.First + row);
            for (var m = 0; m < curves.Length; m++)
            {
                curves[m] = members[m].At(known.First + row - members[m].Horizon);
            }

            for (var i = 0; i < yields.Length; i++)
            {
                var complete = true;
                for (var m = 0; m < errors.Length; m++)
                {
                    errors[m] = (curves[m]?[i] ?? double.NaN) - yields[i];
                    complete &= !double.IsNaN(errors[m]);
                }

                counts[i] += complete ? 1 : 0;
                for (var m = 0; complete && m < errors.Length; m++)
                {
                    squares[i][m] += errors[m] * errors[m];
                }
            }
        }

        return [.. squares.Select((byMember, i) => Array.ConvertAll(byMember, sum => Math.Sqrt(sum / counts[i])))];
    }
}
