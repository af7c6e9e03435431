using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Forecasting;

/// <summary>A symmetric law with variance one: Student's t with ν degrees of freedom, or the normal law for an infinite ν.</summary>
internal sealed class UnitLaw
{
    private readonly double _freedom;
    private readonly double _scale;
    private readonly double _halfMeanDistance;
    private readonly ConcurrentDictionary<double, double> _reaches = [];

    private UnitLaw(double freedom)
    {
        (_freedom, _scale) = (freedom, Math.Sqrt(1 - 2 / freedom));
        _halfMeanDistance = double.IsInfinity(freedom)
            ? 1 / Math.Sqrt(Math.PI)
            : 2
                * Math.Sqrt(freedom)
                * SpecialFunctions.Beta(0.5, freedom - 0.5)
                / (freedom - 1)
                / Math.Pow(SpecialFunctions.Beta(0.5, freedom / 2), 2);
    }

    public static UnitLaw Gaussian { get; } = new(double.PositiveInfinity);

    public static UnitLaw Fat { get; } = new(6);

    public double MeanAbsolute => 2 * _scale * TailMean(0);

    /// <summary>The half-width of the central band that holds this percentage.</summary>
    public double Reach(double level) => _reaches.GetOrAdd(level, ReachOf);

    /// <summary>The value below which this share of outcomes lies.</summary>
    public double Quantile(double share) => Math.CopySign(ReachOf(200 * Math.Abs(share - 0.5)), share - 0.5);

    /// <summary>The share of outcomes below a value.</summary>
    public double Below(double value) => double.IsInfinity(value) ? (value > 0 ? 1 : 0) : Cdf(_freedom, value / _scale);

    /// <summary>A draw of s, by which a standard normal g becomes a draw s·g of this law: s² = (ν − 2)/χ²(ν).</summary>
    public double DrawScale(Random random) =>
        double.IsInfinity(_freedom) ? 1 : Math.Sqrt((_freedom - 2) / ChiSquared.Sample(random, _freedom));

    /// <summary>The same, given that s·g is some value z. Then s² = (ν − 2 + z²)/χ²(ν + 1).</summary>
    public double DrawScale(Random random, double value) =>
        double.IsInfinity(_freedom) ? 1 : Math.Sqrt((_freedom - 2 + value * value) / ChiSquared.Sample(random, _freedom + 1));

    /// <summary>The probability that so many uncorrelated values with one scale have a larger sum of squares.</summary>
    public double Beyond(double squares, int count) =>
        1 - (double.IsInfinity(_freedom)
            ? ChiSquared.CDF(count, squares)
            : FisherSnedecor.CDF(count, _freedom, squares / (count * _scale * _scale)));

    /// <summary>The continuous ranked probability score of an outcome, ∫(F − 1{x ≥ z})², when the law is censored at a floor.</summary>
    public double Crps(double outcome, double floor)
    {
        var (z, least) = (Math.Max(outcome, floor) / _scale, floor / _scale);
        var uncensored = z * (2 * Cdf(_freedom, z) - 1) + 2 * TailMean(z) - _halfMeanDistance;
        return _scale * (uncensored - (double.IsFinite(least) ? SquaredCdfUpTo(least) : 0)) + Math.Max(0, floor - outcome);
    }

    private static double Cdf(double freedom, double z) =>
        double.IsInfinity(freedom) ? Normal.CDF(0, 1, z) : StudentT.CDF(0, 1, freedom, z);

    private double ReachOf(double level) =>
        double.IsInfinity(_freedom) ? Normal.InvCDF(0, 1, 0.5 + level / 200) : _scale * StudentT.InvCDF(0, 1, _freedom, 0.5 + level / 200);

    /// <summary>G(z), the integral of x·f(x) from z up.</summary>
    private double TailMean(double z) =>
        double.IsInfinity(_freedom) ? Normal.PDF(0, 1, z) : (_freedom + z * z) / (_freedom - 1) * StudentT.PDF(0, 1, _freedom, z);

    /// <summary>By parts, zF² + 2GF − 2∫Gf, where Gf is in proportion to the density of a t with 2ν − 1 degrees of freedom.</summary>
    private double SquaredCdfUpTo(double z)
    {
        var share = Cdf(_freedom, z);
        return z * share * share + 2 * TailMean(z) * share - _halfMeanDistance * Cdf(2 * _freedom - 1, z * Math.Sqrt(2 - 1 / _freedom));
    }
}
