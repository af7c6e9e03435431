namespace Grid.Numerics.Combinations;

/// <summary>Turns the members' past RMSPEs into weights that sum to one.</summary>
internal static class WeightingSchemes
{
    /// <summary>Before any error has been seen the RMSPEs are NaN, and the weights equal.</summary>
    public static double[] Weigh(Weighting scheme, double[] rmspe)
    {
        var scores = (rmspe.Any(double.IsNaN) ? Weighting.Equal : scheme) switch
        {
            Weighting.InverseRmspe when rmspe.Contains(0) => Array.ConvertAll(rmspe, own => own == 0 ? 1.0 : 0),
            Weighting.InverseRmspe => Array.ConvertAll(rmspe, own => 1 / own),
            Weighting.InverseRank => Array.ConvertAll(rmspe, own => 1 / MidRank(own, rmspe)),
            _ => Array.ConvertAll(rmspe, _ => 1.0),
        };
        var total = scores.Sum();
        return Array.ConvertAll(scores, score => score / total);
    }

    /// <summary>Members that tie share the mean of their ranks.</summary>
    private static double MidRank(double own, double[] all) => all.Count(other => other < own) + (all.Count(other => other == own) + 1) / 2.0;
}
