using Grid.Numerics.Algebra;

namespace Grid.Numerics.Filters;

/// <summary>The probability of a regime, and the state's normal law in it. The covariance is row-major.</summary>
public sealed record RegimeLaw(double Probability, double[] Mean, double[] Covariance)
{
    /// <summary>The total probability of some laws, with the mean and covariance of their mixture.</summary>
    public static RegimeLaw Mix(IReadOnlyList<RegimeLaw> laws)
    {
        if (laws is [var only])
        {
            return only;
        }

        var (total, size) = (laws.Sum(law => law.Probability), laws[0].Mean.Length);
        var (mean, covariance) = (new double[size], new SmallMatrix(size, size));
        double Share(RegimeLaw law) => total > 0 ? law.Probability / total : 1.0 / laws.Count;
        foreach (var law in laws)
        {
            Dense.AddScaled(mean, Share(law), law.Mean);
        }

        foreach (var law in laws)
        {
            var distance = Dense.Along(law.Mean, -1, mean);
            Dense.AddScaled(covariance.Values, Share(law), law.Covariance);
            for (var row = 0; row < size; row++)
            {
                Dense.AddScaled(covariance.Row(row), Share(law) * distance[row], distance);
            }
        }

        return new(total, mean, covariance.Values);
    }
}

/// <summary>What a filter knows after a month's yields: one law of the state for each regime.</summary>
public sealed record FilteredMonth(RegimeLaw[] Regimes)
{
    /// <summary>The filtered common shock; zero without one.</summary>
    public double Shock { get; init; }

    /// <summary>The variance that the shock was expected to have.</summary>
    public double ShockVariance { get; init; }
}
