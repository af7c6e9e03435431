namespace Grid.Numerics.Forecasting;

/// <summary>A yield per maturity and its standard deviation, which takes the estimates as true. NaN marks a maturity without a forecast.</summary>
public sealed record CurveForecast(double[] Yields, double[]? Deviations);
