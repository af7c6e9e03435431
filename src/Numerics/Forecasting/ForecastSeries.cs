using System.Runtime.CompilerServices;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Forecasting;

/// <summary>One model's or combination's forecasts at one horizon, from consecutive origins.</summary>
/// <param name="Curves">One per origin; null where the fit failed.</param>
public sealed record ForecastSeries(string Model, int Horizon, Month FirstOrigin, CurveForecast?[] Curves)
{
    public Period Origins() => new(FirstOrigin, FirstOrigin + (Curves.Length - 1));

    /// <summary>Null outside <see cref="Origins"/> too.</summary>
    public CurveForecast? At(Month origin) => (uint)(origin - FirstOrigin) < (uint)Curves.Length ? Curves[origin - FirstOrigin] : null;

    /// <summary>The forecast less the yield that came to pass; NaN if either is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Error(Month origin, int maturity, YieldPanel actual) =>
        At(origin) is { } curve ? curve.Yields[maturity] - actual.At(origin + Horizon, maturity) : double.NaN;

    /// <summary>The same series without the forecasts for other months.</summary>
    public ForecastSeries Within(Period targets)
    {
        var first = Math.Clamp(targets.From - Horizon - FirstOrigin, 0, Curves.Length);
        return this with
        {
            FirstOrigin = FirstOrigin + first,
            Curves = Curves[first..Math.Clamp(targets.To - Horizon - FirstOrigin + 1, first, Curves.Length)],
        };
    }
}
