using System.Collections.Concurrent;
using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Joint;

/// <summary>A panel's monthly changes, each in units of its recent size, and the correlations that they show by any origin.</summary>
internal sealed class CurveMoves
{
    /// <summary>A month's weight falls by one part in this many with each later month.</summary>
    private const double Memory = 24;

    /// <summary>Older months weigh less than a ten-thousandth of the latest.</summary>
    private const int Reach = 240;

    private const double LargestMove = 6;

    /// <summary>Per month, of the Nelson-Siegel slope's loading.</summary>
    private const double Decay = 0.03;

    /// <summary>A missing move is its neighbours', plus noise with this variance per squared distance in log(maturity + 6).</summary>
    private const double FilledVariance = 0.3;

    /// <summary>A variance that counts as none.</summary>
    private const double Trifle = 1e-9;

    private readonly YieldPanel _yields;

    /// <summary>By month and maturity. NaN where either month lacks a quote.</summary>
    private readonly double[][] _moves;

    /// <summary>By month, the least-squares level and slope of its moves.</summary>
    private readonly (double Level, double Slope)[] _lines;

    private readonly ConcurrentDictionary<double, (double[] Moves, double[] Noise)> _filled = [];

    public CurveMoves(YieldPanel yields)
    {
        _yields = yields;
        var histories = yields.Maturities.Select((_, i) => RecentVolatility.Of(yields.Column(i))).ToArray();
        static double Move(RecentVolatility recent, int t) =>
            t == 0 ? double.NaN : Math.Clamp((recent.Cleaned[t] - recent.Cleaned[t - 1]) / recent.Blend(t - 1), -LargestMove, LargestMove);
        _moves = [.. Enumerable.Range(0, yields.Months).Select(t => Array.ConvertAll(histories, recent => Move(recent, t)))];
        _lines = Array.ConvertAll(_moves, Line);
    }

    /// <summary>From the months before the origin, since only the next month can show the origin's own quote to be faulty.</summary>
    /// <param name="maturities">Any, whether or not the panel has them.</param>
    public Comovement At(Month origin, double[] maturities)
    {
        var end = origin - _yields.First;
        var first = Math.Max(0, end - Reach);
        double[] weights = [.. Enumerable.Range(first, end - first).Select(t => Math.Pow(1 - 1 / Memory, end - 1 - t))];
        var filled = Array.ConvertAll(maturities, maturity => _filled.GetOrAdd(maturity, Filled));
        var histories = Array.ConvertAll(filled, own => weights.Select((weight, t) => Math.Sqrt(weight) * own.Moves[first + t]).ToArray());
        var noise = Array.ConvertAll(filled, own => Dense.Dot(weights, own.Noise.AsSpan(first..end)) + Trifle);
        var monthly = UnitLoadings(maturities.Length, (i, j) => Dense.Dot(histories[i], histories[j]) + (i == j ? noise[i] : 0));

        var (levels, products, slopes) = (Trifle, 0.0, 0.0);
        foreach (var (t, weight) in weights.Index())
        {
            var (level, slope) = _lines[first + t];
            levels += weight * level * level;
            products += weight * level * slope;
            slopes += weight * slope * slope;
        }

        var x = Array.ConvertAll(maturities, SlopeLoading);
        return new(monthly, UnitLoadings(maturities.Length, (i, j) => levels + (x[i] + x[j]) * products + x[i] * x[j] * slopes));
    }

    private static double SlopeLoading(double maturity) => maturity == 0 ? 1 : (1 - Math.Exp(-Decay * maturity)) / (Decay * maturity);

    /// <summary>
    /// Cholesky's factor of the correlations, with the largest remaining variance first, until none is left. Hundreds of maturities on a
    /// smooth curve then need few factors, and a singular matrix does no harm.
    /// </summary>
    private static double[][] UnitLoadings(int count, Func<int, int, double> covariance)
    {
        double[] sizes = [.. Enumerable.Range(0, count).Select(i => Math.Sqrt(covariance(i, i)))];
        var left = Array.ConvertAll(sizes, _ => 1.0);
        var factors = new List<double[]>();
        while (left.Max() is > 1e-7 and var largest)
        {
            var pivot = Array.IndexOf(left, largest);
            double[] factor = [.. sizes.Select((size, i) => covariance(i, pivot) / (size * sizes[pivot]))];
            factors.ForEach(earlier => Dense.AddScaled(factor, -earlier[pivot], earlier));
            for (var i = 0; i < count; i++)
            {
                factor[i] /= Math.Sqrt(largest);
                left[i] -= factor[i] * factor[i];
            }

            factors.Add(factor);
        }

        return [.. left.Select((rest, i) => factors.Select(factor => factor[i] / Math.Sqrt(1 - rest)).ToArray())];
    }

    private (double Level, double Slope) Line(double[] moves)
    {
        var points = _yields.Maturities.Select(SlopeLoading).Zip(moves, (x, y) => (X: x, Y: y)).Where(point => !double.IsNaN(point.Y));
        if (points.ToArray() is not [_, ..] known)
        {
            return default;
        }

        var (meanX, meanY) = (known.Average(point => point.X), known.Average(point => point.Y));

        // The ridge keeps two close maturities from giving a wild slope.
        var slope = known.Sum(point => (point.X - meanX) * point.Y) / (known.Sum(point => Math.Pow(point.X - meanX, 2)) + 1e-4);
        return (meanY - slope * meanX, slope);
    }

    /// <summary>By month, one maturity's move and the variance of what is not known of it. A month without any move has neither.</summary>
    private (double[] Moves, double[] Noise) Filled(double maturity)
    {
        var distances = Array.ConvertAll(_yields.Maturities, other => Math.Abs(Math.Log((other + 6) / (maturity + 6))));
        var (moves, noise) = (new double[_moves.Length], new double[_moves.Length]);
        foreach (var (t, month) in _moves.Index().Where(month => !month.Item.All(double.IsNaN)))
        {
            moves[t] = AcrossMaturities.Interpolate(_yields.Maturities, month, maturity);
            noise[t] = FilledVariance * Math.Pow(distances.Where((_, i) => !double.IsNaN(month[i])).Min(), 2);
        }

        return (moves, noise);
    }
}
