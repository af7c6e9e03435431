using Grid.Numerics.Panels;

namespace Grid.Numerics.Forecasting;

/// <summary>One model's or combination's forecasts at one horizon, from consecutive origins.</summary>
/// <param name="Curves">One per origin, with a yield per maturity. Null where the fit failed; NaN where one maturity has no forecast.</param>
public sealed record ForecastSeries(string Model, int Horizon, Month FirstOrigin, double[]?[] Curves)
{
    public Period Origins => new(FirstOrigin, FirstOrigin + (Curves.Length - 1));

    /// <summary>Null outside <see cref="Origins"/> too.</summary>
    public double[]? At(Month origin) => Origins.Contains(origin) ? Curves[origin - FirstOrigin] : null;

    /// <summary>The forecast less the yield that came to pass; NaN if either is missing.</summary>
    public double Error(Month origin, int maturity, YieldPanel actual) =>
        At(origin) is { } curve && origin + Horizon <= actual.Last ? curve[maturity] - actual[origin + Horizon - actual.First, maturity] : double.NaN;
}
