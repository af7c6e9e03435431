using Grid.Numerics.Panels;

namespace Grid.Numerics.Models;

/// <summary>Forecasts that were made elsewhere. They travel with their model, so a silo needs no file.</summary>
/// <param name="Hash">Of the levels and the curves. It stands for them in keys and comparisons.</param>
/// <param name="Levels">Of the bands, in percent and ascending.</param>
/// <param name="Curves">By origin, and then by horizon.</param>
public sealed record SuppliedForecasts(string Hash, double[] Levels, SuppliedCurve[] Curves)
{
    public bool Equals(SuppliedForecasts? other) => Hash == other?.Hash;

    public override int GetHashCode() => Curves.Length;
}

/// <summary>The forecasts from one origin at one horizon.</summary>
/// <param name="Rows">Each a maturity, its forecast, and the lower and upper end of each band, which may be NaN.</param>
public sealed record SuppliedCurve(Month Origin, int Horizon, double[][] Rows);
