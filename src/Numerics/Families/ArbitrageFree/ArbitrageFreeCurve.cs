using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;

namespace Grid.Numerics.Families.ArbitrageFree;

/// <summary>
/// Level, slope and curvature as Ornstein-Uhlenbeck processes, dx = κ(θ − x)dt + dW with cov(dW) = Ω·dt, in percent and years.
/// The short rate is level + slope.
/// </summary>
/// <param name="Decay">Per month.</param>
internal sealed record ArbitrageFreeCurve(double[] Means, double[] Reversions, SmallMatrix Covariance, double Decay)
{
    public const int Factors = NelsonSiegel.Factors;

    public static CurveFamily Shape { get; } = CurveFamily.Of(Curve.NelsonSiegel)!;

    /// <summary>By maturity, the convexity term and then the three loadings.</summary>
    public double[][] Rows(double[] maturities)
    {
        var loadings = Shape.Loadings([Decay], maturities);
        double Term(double maturity) => Dense.Dot(Covariance.Values, Convexity.Weights(Decay, maturity).Values);
        return [.. maturities.Select((maturity, i) => new[] { Term(maturity), loadings[0][i], loadings[1][i], loadings[2][i] })];
    }

    /// <summary>The mean of the short rates that are expected over so many months.</summary>
    public double ExpectedRate(ReadOnlySpan<double> state, double maturity)
    {
        var rate = 0.0;
        for (var j = 0; j < 2; j++)
        {
            var pull = Reversions[j] * maturity / 12;
            var lasting = pull < 1e-6 ? 1 - pull / 2 : (1 - Math.Exp(-pull)) / pull;
            rate += Means[j] + lasting * (state[j] - Means[j]);
        }

        return rate;
    }
}
