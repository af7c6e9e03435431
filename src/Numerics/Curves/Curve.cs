namespace Grid.Numerics.Curves;

/// <summary>What ties the yields of one month together. <see cref="CurveFamily"/> defines those of the Nelson-Siegel family.</summary>
public enum Curve
{
    NelsonSiegel = 0,

    /// <summary>Each yield is modelled by itself.</summary>
    None = 1,
    TwoFactor = 2,
    FourFactor = 3,
    Bliss = 4,
    Svensson = 5,
    AdjustedSvensson = 6,

    /// <summary>Each yield is regressed on last month's first three principal components of the yields.</summary>
    PrincipalComponents = 7,

    /// <summary>No-arbitrage prices of the first three principal components.</summary>
    Affine = 8,
}
