using System.Runtime.CompilerServices;
using Grid.Numerics.Algebra;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Families.Adaptive;

/// <summary>What one signal adds to the forecast, by maturity.</summary>
internal sealed record SignalEffect(string Name, double[] Coefficients, double[] Changes);

/// <summary>
/// For each signal x by itself, y(t + h) − y(t) = b·x(t) + e, weighted by the inverse of recent variance. Neighbouring maturities
/// share their sums, and b is shrunk towards zero.
/// </summary>
internal sealed class AdaptiveRegression
{
    /// <summary>b is shrunk as if this many more months had shown no effect.</summary>
    private const double EmptyMonths = 24;

    /// <summary>The moving averages need this many months to settle.</summary>
    private const int WarmUp = 12;

    /// <summary>Today's signal counts for at most this many of its root mean squares, at today's volatility.</summary>
    private const double LargestSignal = 3;

    private const double NeighbourWidth = 0.5;

    private readonly int _horizon;
    private readonly RecentVolatility[] _volatility;
    private readonly double[][] _weights;
    private readonly double[][] _neighbours;

    public AdaptiveRegression(YieldPanel yields, IReadOnlyList<double[]> macroFactors, int horizon)
    {
        _horizon = horizon;
        _volatility = [.. yields.Maturities.Select((_, i) => RecentVolatility.Of(yields.Column(i)))];
        _weights = Array.ConvertAll(_volatility, Weights);
        _neighbours = AcrossMaturities.Neighbours(yields.Maturities, NeighbourWidth);
        var curves = new FilledCurves(yields.Maturities, Array.ConvertAll(_volatility, recent => recent.Cleaned));
        Today = Array.ConvertAll(curves.Columns, column => column[^1]);
        Effects = [.. Signals.Of(curves, yields.Maturities, horizon, macroFactors).Select(Effect)];
    }

    /// <summary>The last month's yields, with gaps filled.</summary>
    public double[] Today { get; }

    public SignalEffect[] Effects { get; }

    /// <summary>Of a change over the horizon, if monthly changes were normal and independent at their recent size.</summary>
    public double[] Deviations => Array.ConvertAll(_weights, weights => Math.Sqrt(_horizon / weights[^1]));

    /// <summary>The share of each signal's predicted change that enters the forecast. The signals overlap, so their sum would overshoot.</summary>
    private double Share => 0.2 + 0.08 / _horizon;

    /// <summary>A normal variance is π/2 times the square of the mean absolute value.</summary>
    private static double[] Weights(RecentVolatility recent)
    {
        var weights = new double[recent.Fast.Length];
        for (var t = 0; t < weights.Length; t++)
        {
            weights[t] = 2 / (Math.PI * recent.Blend(t) * recent.Blend(t));
        }

        return weights;
    }

    private SignalEffect Effect(Signal signal)
    {
        var size = Today.Length;
        var (squares, products, counts) = (new double[size], new double[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            (squares[i], products[i], counts[i]) = Sums(signal.Paths[i], _volatility[i].Cleaned, _weights[i]);
        }

        var effect = new SignalEffect(signal.Name, new double[size], new double[size]);
        foreach (var (i, near) in _neighbours.Index())
        {
            var (square, count) = (Dense.Dot(near, squares), Dense.Dot(near, counts));
            var meanSquare = square / count;
            if (meanSquare > 1e-12)
            {
                var bound = LargestSignal * Math.Sqrt(meanSquare / _weights[i][^1]);
                var today = Math.Max(-bound, Math.Min(bound, signal.Paths[i][^1]));
                effect.Coefficients[i] = Dense.Dot(near, products) / (square + EmptyMonths * meanSquare);
                effect.Changes[i] = double.IsNaN(today) ? 0 : Share * effect.Coefficients[i] * today;
            }
        }

        return effect;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Squares, double Products, int Count) Sums(double[] signal, double[] yields, double[] weights)
    {
        var (squares, products, count) = (0.0, 0.0, 0);
        for (var t = WarmUp; t + _horizon < yields.Length; t++)
        {
            var product = weights[t] * signal[t] * (yields[t + _horizon] - yields[t]);
            if (!double.IsNaN(product))
            {
                (squares, products, count) = (squares + weights[t] * signal[t] * signal[t], products + product, count + 1);
            }
        }

        return (squares, products, count);
    }
}
