using Grid.Numerics.Significance;

namespace Grid.Numerics.Combinations;

/// <summary>
/// Weights that are equal, or fall with the members' past squared errors; among all members or those of a model confidence set.
/// </summary>
internal sealed class PastErrorWeights(CombinationSpec spec, Random random) : IWeightLearner
{
    /// <summary>With fewer errors than this, a confidence set keeps every member.</summary>
    private const int FewestForSet = 12;

    /// <summary>Squared errors by month and member; null for a month in which any is missing.</summary>
    private readonly List<double[]?> _losses = [];

    /// <summary>Of those months, by member. Null while they must be added anew, because the oldest has left the window.</summary>
    private double[]? _sums;

    /// <summary>Before any error has been seen the RMSPEs are NaN, and the weights equal.</summary>
    public static double[] Weigh(Weighting scheme, double[] rmspe)
    {
        var scores = (rmspe.Any(double.IsNaN) ? Weighting.Equal : scheme) switch
        {
            Weighting.InverseRmspe or Weighting.InverseMspe when rmspe.Contains(0) => Array.ConvertAll(rmspe, own => own == 0 ? 1.0 : 0),
            Weighting.InverseRmspe => Array.ConvertAll(rmspe, own => 1 / own),
            Weighting.InverseMspe => Array.ConvertAll(rmspe, own => 1 / (own * own)),
            Weighting.Best when rmspe.Min() is var least => Array.ConvertAll(rmspe, own => own == least ? 1.0 : 0),

            // Members that tie share the mean of their ranks.
            Weighting.InverseRank => Array.ConvertAll(rmspe, own =>
                1 / (rmspe.Count(other => other < own) + (rmspe.Count(other => other == own) + 1) / 2.0)
            ),
            _ => Array.ConvertAll(rmspe, _ => 1.0),
        };
        var total = scores.Sum();
        return Array.ConvertAll(scores, score => score / total);
    }

    public void Observe(double[] forecasts, double actual)
    {
        var losses = Array.ConvertAll(forecasts, forecast => (forecast - actual) * (forecast - actual));
        _losses.Add(losses.Contains(double.NaN) ? null : losses);
        if (_losses.Count > spec.Window)
        {
            _losses.RemoveAt(0);
            _sums = null;
        }
        else if (_sums is not null)
        {
            Add(_sums, _losses[^1]);
        }
    }

    public double[] Weigh(double[] forecasts)
    {
        var rmspe = spec.ScoresErrors() ? Rmspe() : new double[forecasts.Length];
        if (spec.ConfidenceSet is not { } level || _losses.OfType<double[]>().ToArray() is not { Length: >= FewestForSet } months)
        {
            return Weigh(spec.Weights, rmspe);
        }

        var losses = forecasts.Select((_, member) => Array.ConvertAll(months, month => month[member])).ToArray();
        var defaults = new TestSettings();
        var set = ModelConfidenceSet.Test(
            losses,
            new(months.Length, defaults.SetBlock, defaults.Draws, random),
            defaults.SetStatistic,
            level
        );
        var kept = Enumerable.Range(0, losses.Length).Where(member => set[member].PValue >= level).ToArray();
        var weights = new double[losses.Length];
        foreach (var (member, weight) in kept.Zip(Weigh(spec.Weights, Array.ConvertAll(kept, member => rmspe[member]))))
        {
            weights[member] = weight;
        }

        return weights;
    }

    public double[] Rmspe()
    {
        if (_sums is null)
        {
            _sums = new double[spec.Members.Length];
            _losses.ForEach(month => Add(_sums, month));
        }

        var count = _losses.Count(month => month is not null);
        return Array.ConvertAll(_sums, sum => Math.Sqrt(sum / count));
    }

    private static void Add(double[] sums, double[]? month)
    {
        for (var member = 0; member < month?.Length; member++)
        {
            sums[member] += month[member];
        }
    }
}
