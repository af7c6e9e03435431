using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;

namespace Grid.Numerics.Combinations;

/// <summary>A combination's forecasts at one horizon, and the weights behind them.</summary>
/// <param name="Weights">By origin, maturity and member; null at an origin where a member failed.</param>
public sealed record Combined(ForecastSeries Forecasts, double[][]?[] Weights);

/// <summary>Combines forecasts with weights that rest only on errors already observed at each origin.</summary>
public static class Combiner
{
    /// <param name="members">In the order of the spec's, over the same origins and at one horizon.</param>
    /// <param name="actual">At the maturities of the forecasts.</param>
    public static Combined Combine(CombinationSpec spec, IReadOnlyList<ForecastSeries> members, YieldPanel actual, int seed)
    {
        var (horizon, origins) = (members[0].Horizon, members[0].Origins());

        // Maturities take their random draws in the order of their first quotes, so that a later one moves no other's.
        var bySeniority = actual.FirstQuotes().Index().OrderBy(first => first.Item).Select(first => first.Index).ToArray();
        var learners = actual
            .Maturities.Select((_, i) => Array.IndexOf(bySeniority, i))
            .Select(stream => Learner(spec, Draws.Stream(seed, (int)DrawPurpose.Combination, horizon, stream)))
            .ToArray();
        var (curves, weights) = (new List<CurveForecast?>(), new List<double[][]?>());
        double[] Forecasts(Month origin, int maturity) => [.. members.Select(member => member.At(origin)?.Yields[maturity] ?? double.NaN)];
        foreach (var origin in origins.Months())
        {
            var settled = origin - (spec.SeesPreviousError ? 1 : horizon);
            for (var i = 0; i < learners.Length && settled >= origins.From; i++)
            {
                learners[i].Observe(Forecasts(settled, i), actual.At(settled + horizon, i));
            }

            if (origin - origins.From >= spec.WarmUp)
            {
                var current = members.Select(member => member.At(origin)).OfType<CurveForecast>().ToArray();
                weights.Add(
                    current.Length < members.Count ? null
                    : spec.By == WeightsBy.Average ? Shared(spec, learners)
                    : [.. learners.Select((learner, i) => learner.Weigh(Forecasts(origin, i)))]
                );
                curves.Add(weights[^1] is { } byMaturity ? Blend(current, byMaturity) : null);
            }
        }

        return new(new(spec.Name, horizon, origins.From + spec.WarmUp, [.. curves]), [.. weights]);
    }

    private static IWeightLearner Learner(CombinationSpec spec, Random random) =>
        spec.Weights switch
        {
            Weighting.TrimmedMean => new TrimmedMean(),
            Weighting.Kalman => new KalmanWeights(spec.Members.Length, spec.Variation),
            Weighting.Particle => new ParticleWeights(spec.Members.Length, spec.Learning, random),
            _ => new PastErrorWeights(spec, random),
        };

    private static double[][] Shared(CombinationSpec spec, IWeightLearner[] learners)
    {
        var scored = learners.Cast<PastErrorWeights>().Select(learner => learner.Rmspe()).Where(rmspe => !double.IsNaN(rmspe[0])).ToArray();
        var shared = PastErrorWeights.Weigh(
            spec.Weights,
            [.. spec.Members.Select((_, member) => scored.Sum(rmspe => rmspe[member]) / scored.Length)]
        );
        return Array.ConvertAll(learners, _ => shared);
    }

    /// <summary>The members' errors are almost perfectly correlated, so their deviations are averaged, by the weights' sizes.</summary>
    private static CurveForecast Blend(CurveForecast[] members, double[][] weights)
    {
        var yields = new double[weights.Length];
        var deviations = Array.Exists(members, member => member.Deviations is null) ? null : new double[weights.Length];
        for (var i = 0; i < weights.Length; i++)
        {
            var size = 0.0;
            for (var member = 0; member < members.Length; member++)
            {
                // A member without weight may have exploded, and must not count even then. One without a forecast leaves none.
                var weight = weights[i][member];
                if (weight != 0 || double.IsNaN(members[member].Yields[i]))
                {
                    yields[i] += weight * members[member].Yields[i];
                    deviations?[i] += Math.Abs(weight) * members[member].Deviations![i];
                    size += Math.Abs(weight);
                }
            }

            deviations?[i] /= size;
        }

        return new(yields, deviations);
    }
}
