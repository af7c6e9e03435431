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

    /// <summary>The mean interval score of the 50% band: its width, and four times any miss (Winkler 1972).</summary>
    public double Interval50 { get; init; } = double.NaN;

    /// <summary>That of the 90% band: its width, and twenty times any miss.</summary>
    public double Interval90 { get; init; } = double.NaN;

    /// <summary>σ·(z(2Φ(z) − 1) + 2φ(z) − 1/√π) with z = error/σ (Gneiting and Raftery 2007). It is in the units of the error.</summary>
    public static double CrpsOf(double error, double deviation) =>
        deviation > 0 && error / deviation is var z && double.IsFinite(z)
            ? deviation * (z * (2 * Normal.CDF(0, 1, z) - 1) + 2 * Normal.PDF(0, 1, z) - 1 / Math.Sqrt(Math.PI))
            : Math.Abs(error);

    internal sealed class Tally
    {
        private readonly double[] _sums = new double[6];

        public BandScore Score => new(Mean(1), Mean(2), Mean(3)) { Interval50 = Mean(4), Interval90 = Mean(5) };

        public void Add(Tally other) => Dense.AddScaled(_sums, 1, other._sums);

        public void Add(YieldLaw law, double outcome)
        {
            if (law.Exists)
            {
                _sums[0]++;
                _sums[1] += law.Holds(50, outcome) ? 1 : 0;
                _sums[2] += law.Holds(90, outcome) ? 1 : 0;
                _sums[3] += law.Crps(outcome);
                _sums[4] += law.IntervalScore(50, outcome);
                _sums[5] += law.IntervalScore(90, outcome);
            }
        }

        private double Mean(int score) => _sums[score] / _sums[0];
    }
}
