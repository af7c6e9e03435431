using Grid.Numerics.Algebra;
using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Evaluation;

/// <summary>The shares of outcomes inside the 50% and 90% bands, and the mean continuous ranked probability score.</summary>
public sealed record BandScore(double Coverage50, double Coverage90, double Crps)
{
    /// <summary>The half-widths of normal bands, in standard deviations.</summary>
    public const double Reach50 = 0.6744897501960817,
        Reach90 = 1.6448536269514722;

    public static BandScore Unknown { get; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>σ·(z(2Φ(z) − 1) + 2φ(z) − 1/√π) with z = error/σ (Gneiting and Raftery 2007). It is in the units of the error.</summary>
    public static double CrpsOf(double error, double deviation) =>
        deviation > 0 && error / deviation is var z && double.IsFinite(z)
            ? deviation * (z * (2 * Normal.CDF(0, 1, z) - 1) + 2 * Normal.PDF(0, 1, z) - 1 / Math.Sqrt(Math.PI))
            : Math.Abs(error);

    internal sealed class Tally
    {
        private readonly double[] _sums = new double[4];

        public BandScore Score => new(_sums[1] / _sums[0], _sums[2] / _sums[0], _sums[3] / _sums[0]);

        public void Add(Tally other) => Dense.AddScaled(_sums, 1, other._sums);

        public void Add(YieldLaw law, double outcome)
        {
            if (law.Exists)
            {
                _sums[0]++;
                _sums[1] += law.Holds(50, outcome) ? 1 : 0;
                _sums[2] += law.Holds(90, outcome) ? 1 : 0;
                _sums[3] += law.Crps(outcome);
            }
        }
    }
}
