namespace Grid.Numerics.Joint;

/// <summary>
/// How some maturities move together. Each has a unit vector of loadings on independent factors, so that a correlation is a dot product.
/// </summary>
/// <param name="Monthly">By maturity, of a month's whole change.</param>
/// <param name="Lasting">By maturity, of the change that the curve's level and slope account for.</param>
internal sealed record Comovement(double[][] Monthly, double[][] Lasting);
