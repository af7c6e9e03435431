using Grid.Numerics.Algebra;
using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>
/// The forward rates of Wu and Xia (2016), in percent. The shadow rate is s = δ₀ + x₁ + x₂, and the short rate is max(s, bound).
/// <code>
/// b(j) = (q₁ʲ, q₂ʲ, j·q₂ʲ⁻¹),   S(n) = Σ b(j) and σ(n)² = Σ b(j)′Vb(j) over j &lt; n,   a(n) = δ₀ − S′VS/2400
/// f(n) = bound + σ(n)·g((a(n) + b(n)′x − bound)/σ(n)),   g(z) = z·N(z) + n(z)
/// </code>
/// </summary>
/// <param name="Level">δ₀.</param>
/// <param name="SlowRoot">q₁.</param>
/// <param name="FastRoot">q₂, which is a double root.</param>
/// <param name="Covariance">V, of the states' monthly shocks.</param>
internal sealed record ShadowCurve(double Level, double SlowRoot, double FastRoot, SmallMatrix Covariance, double Bound)
{
    public const int States = 3;

    /// <summary>Twice the 1200 that turns a monthly decimal rate into percent a year.</summary>
    private const double ConvexityUnit = 2400;

    /// <summary>The mean of max(u, 0) for u ~ N(mean, deviation²), with its first and second derivatives by the mean.</summary>
    public static (double Value, double Slope, double Bend) PositivePart(double mean, double deviation)
    {
        if (deviation == 0)
        {
            return mean > 0 ? (mean, 1, 0) : (0, 0, 0);
        }

        var (below, density) = (Normal.CDF(0, 1, mean / deviation), Normal.PDF(0, 1, mean / deviation));
        return (mean * below + deviation * density, below, density / deviation);
    }

    public double ShadowRate(ReadOnlySpan<double> state) => Level + state[0] + state[1];

    /// <summary>The terms of the forward rates that start so many months ahead, in ascending order.</summary>
    public ForwardTerms[] Terms(ReadOnlySpan<int> aheads)
    {
        var terms = new ForwardTerms[aheads.Length];
        var sums = new Sums(SlowRoot, FastRoot);
        for (var i = 0; i < aheads.Length; i++)
        {
            sums.AdvanceTo(aheads[i]);
            var convexity = Dense.Dot(sums.Total, Dense.Multiply(Covariance.Values, sums.Total)) / ConvexityUnit;
            terms[i] = new(Level - convexity, [.. sums.Loadings], Math.Sqrt(Dense.Dot(Covariance.Values, sums.Squares)));
        }

        return terms;
    }

    /// <summary>Turns a gradient by <see cref="Terms"/> into one by δ₀, the roots and V, in the form of a curve.</summary>
    public ShadowCurve PullBack(ReadOnlySpan<int> aheads, ForwardTerms[] gradient)
    {
        var sums = new Sums(SlowRoot, FastRoot);
        var byCovariance = new SmallMatrix(States, States);

        // Each state's loading depends on one root, so each state collects a share of that root's gradient.
        var byRootOf = new double[States];
        for (var i = 0; i < aheads.Length; i++)
        {
            sums.AdvanceTo(aheads[i]);
            var byConvexity = -gradient[i].Intercept / ConvexityUnit;
            var byVariance = gradient[i].Deviation / (2 * Math.Sqrt(Dense.Dot(Covariance.Values, sums.Squares)));
            for (var k = 0; k < States; k++)
            {
                byRootOf[k] += gradient[i].Loadings[k] * sums.Slopes[k];
                for (var m = 0; m < States; m++)
                {
                    byCovariance[k, m] += byConvexity * sums.Total[k] * sums.Total[m] + byVariance * sums.Squares[k * States + m];
                    var moved = byConvexity * sums.TotalSlopes[k] * sums.Total[m] + byVariance * sums.SlopesByLoadings[k * States + m];
                    byRootOf[k] += 2 * Covariance[k, m] * moved;
                }
            }
        }

        return new(gradient.Sum(term => term.Intercept), byRootOf[0], byRootOf[1] + byRootOf[2], byCovariance, 0);
    }

    /// <summary>b(n), and its sums over the months before n. A slope is a loading's derivative by its own root.</summary>
    private sealed class Sums(double slow, double fast)
    {
        private int _ahead;

        public double[] Loadings { get; } = [1, 1, 0];

        public double[] Slopes { get; } = new double[States];

        public double[] Total { get; } = new double[States];

        public double[] TotalSlopes { get; } = new double[States];

        /// <summary>Σ bb′.</summary>
        public double[] Squares { get; } = new double[States * States];

        public double[] SlopesByLoadings { get; } = new double[States * States];

        public void AdvanceTo(int ahead)
        {
            var (b, slopes, squares, mixed) = (Loadings, Slopes, Squares, SlopesByLoadings);
            for (; _ahead < ahead; _ahead++)
            {
                for (var k = 0; k < States; k++)
                {
                    Total[k] += b[k];
                    TotalSlopes[k] += slopes[k];
                    for (var m = 0; m < States; m++)
                    {
                        squares[k * States + m] += b[k] * b[m];
                        mixed[k * States + m] += slopes[k] * b[m];
                    }
                }

                (slopes[0], slopes[1], slopes[2]) = (slow * slopes[0] + b[0], fast * slopes[1] + b[1], fast * slopes[2] + b[2] + slopes[1]);
                (b[0], b[1], b[2]) = (slow * b[0], fast * b[1], fast * b[2] + b[1]);
            }
        }
    }
}

/// <summary>a(n), b(n) and σ(n) of one forward rate, or a gradient by them.</summary>
internal sealed record ForwardTerms(double Intercept, double[] Loadings, double Deviation);
