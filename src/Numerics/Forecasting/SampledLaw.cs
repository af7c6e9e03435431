namespace Grid.Numerics.Forecasting;

/// <summary>
/// A law that is known by some of its quantiles. Between and beyond them it is linear in the quantiles of a unit law, so it is exact
/// for any law of that shape.
/// </summary>
/// <param name="Scores">Rising quantiles of the unit law.</param>
/// <param name="Values">This law's at the same shares.</param>
internal sealed record SampledLaw(double[] Scores, double[] Values)
{
    public double At(double score)
    {
        var found = Array.BinarySearch(Scores, score);
        var upper = Math.Clamp(found < 0 ? ~found : found, 1, Scores.Length - 1);
        return double.Lerp(Values[upper - 1], Values[upper], (score - Scores[upper - 1]) / (Scores[upper] - Scores[upper - 1]));
    }
}
