using Grid.Numerics.Estimation;

namespace Grid.Numerics.Families.Shared;

/// <summary>The parameters from which a <see cref="LikelihoodSearch"/> climbs. Most fits follow their anchor and ask for none.</summary>
internal interface IStarts
{
    /// <summary>Those that need no earlier window. Empty if the data give none.</summary>
    Task<double[][]> ColdAsync();

    /// <summary>Changes to a top that may lead to another.</summary>
    /// <param name="rank">0 for the highest top so far, and 1 for the next.</param>
    IEnumerable<double[]> Hops(double[] top, int rank) => [];

    /// <summary>Where the model equals a nested fit; null if it nests no models.</summary>
    double[]? Embed(NestedFit nested) => null;
}
