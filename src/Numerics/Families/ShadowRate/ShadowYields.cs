using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;
using static Grid.Numerics.Families.ShadowRate.ShadowCurve;

namespace Grid.Numerics.Families.ShadowRate;

/// <summary>The yields of a shadow-rate curve. That of n months is the mean of the forward rates f(0) to f(n − 1).</summary>
/// <param name="reach">The longest maturity that has a yield.</param>
internal sealed class ShadowYields(ShadowCurve curve, double[] maturities, int reach)
{
    private readonly ForwardTerms[] _terms = curve.Terms([.. Enumerable.Range(0, Math.Clamp((int)Math.Ceiling(maturities[^1]), 1, reach))]);

    public double[] At(double[] state) => Over(state, new(States, States), withVariances: false).Means;

    /// <summary>
    /// The yields' means and variances when the state is N(mean, P). The means are exact, since b′Pb only adds to σ(n)².
    /// A variance is d′Pd + tr(HPHP)/2, with d and H the yield's expected first and second derivatives:
    /// its Hermite series to the second order.
    /// </summary>
    public (double[] Means, double[] Variances) Over(double[] mean, SmallMatrix covariance, bool withVariances)
    {
        // For each forward rate: its mean, then d, then H.
        var sums = Averages(
            withVariances ? 1 + States + States * States : 1,
            (ahead, moments) =>
            {
                var term = _terms[ahead];
                var loadings = _terms[ahead].Loadings;
                var variance = term.Deviation * term.Deviation + Dense.Dot(loadings, Dense.Multiply(covariance.Values, loadings));
                var (excess, slope, bend) = PositivePart(
                    term.Intercept + Dense.Dot(loadings, mean) - curve.Bound,
                    Math.Sqrt(Math.Max(0, variance))
                );
                moments[0] = curve.Bound + excess;
                for (var k = 0; withVariances && k < States; k++)
                {
                    moments[1 + k] = slope * loadings[k];
                    for (var m = 0; m < States; m++)
                    {
                        moments[1 + States + k * States + m] = bend * loadings[k] * loadings[m];
                    }
                }
            }
        );
        return (Array.ConvertAll(sums, moments => moments[0]), withVariances ? Array.ConvertAll(sums, Variance) : []);

        double Variance(double[] moments)
        {
            var slopes = moments[1..(1 + States)];
            var bent = SmallMatrix.Square(moments[(1 + States)..]) * covariance;
            return Dense.Dot(slopes, Dense.Multiply(covariance.Values, slopes)) + Dense.Dot(bent.Values, bent.Transposed().Values) / 2;
        }
    }

    /// <summary>The means of the short rates, max(s, bound), that the states' own dynamics lead one to expect over each maturity.</summary>
    /// <param name="now">The state, without any variance, and its dynamics.</param>
    public double[] ExpectedRates(FactorOutlook now)
    {
        var rates = Averages(
            1,
            (_, rate) =>
            {
                var variance = now.Covariance[0] + 2 * now.Covariance[1] + now.Covariance[States + 1];
                rate[0] = curve.Bound + PositivePart(curve.ShadowRate(now.Mean) - curve.Bound, Math.Sqrt(Math.Max(0, variance))).Value;
                now = now.After(1);
            }
        );
        return Array.ConvertAll(rates, rate => rate[0]);
    }

    /// <summary>
    /// By maturity, the mean over its months of some numbers, which are asked for once a month and in order. A broken month counts in part.
    /// </summary>
    private double[][] Averages(int size, Action<int, double[]> write)
    {
        var averages = new double[maturities.Length][];
        var sum = new double[size];
        var current = new double[size];
        var ahead = 0;
        write(0, current);
        for (var i = 0; i < maturities.Length; i++)
        {
            if (maturities[i] > reach)
            {
                averages[i] = [.. Enumerable.Repeat(double.NaN, size)];
                continue;
            }

            var months = Math.Max(1, maturities[i]);
            while (ahead + 1 < months)
            {
                Dense.AddScaled(sum, 1, current);
                write(++ahead, current);
            }

            averages[i] = Array.ConvertAll(Dense.Along(sum, months - ahead, current), total => total / months);
        }

        return averages;
    }
}
