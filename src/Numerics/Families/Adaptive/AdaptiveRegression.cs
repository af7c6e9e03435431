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

    /// <summary>Today's signal counts for at most this many of its root mean squares, at today's volatility.</summary>
    private const double LargestSignal = 3;

    private const double NeighbourWidth = 0.5;

    private readonly int _horizon;
    private readonly WeightedChanges[] _outcomes;
    private readonly double[][] _neighbours;

    public AdaptiveRegression(YieldPanel yields, IReadOnlyList<double[]> macroFactors, int horizon)
    {
        _horizon = horizon;
        var volatility = yields.Maturities.Select((_, i) => RecentVolatility.Of(yields.Column(i))).ToArray();
        _outcomes = Array.ConvertAll(volatility, recent => new WeightedChanges(recent, horizon));
        _neighbours = AcrossMaturities.Neighbours(yields.Maturities, NeighbourWidth);
        var curves = new FilledCurves(yields.Maturities, volatility);
        Today = Array.ConvertAll(curves.Columns, column => column[^1]);
        Effects = [.. Signals.Of(curves, yields.Maturities, horizon, macroFactors).Select(Effect)];
    }

    /// <summary>The last month's yields, with gaps filled.</summary>
    public double[] Today { get; }

    public SignalEffect[] Effects { get; }

    /// <summary>Of a change over the horizon, if monthly changes were normal and independent at their recent size.</summary>
    public double[] Deviations => Array.ConvertAll(_outcomes, own => Math.Sqrt(_horizon * own.TodaysVariance));

    /// <summary>Of each signal's predicted change, in the forecast. The signals overlap, so their whole sum would overshoot.</summary>
    private double Share => 0.2 + 0.08 / _horizon;

    private SignalEffect Effect(Signal signal)
    {
        var size = Today.Length;
        var (squares, products, counts) = (new double[size], new double[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            (squares[i], products[i], counts[i]) = _outcomes[i].SumsWith(signal.Paths[i]);
        }

        var effect = new SignalEffect(signal.Name, new double[size], new double[size]);
        foreach (var (i, near) in _neighbours.Index())
        {
            var (square, count) = (Dense.Dot(near, squares), Dense.Dot(near, counts));
            var meanSquare = square / count;
            if (meanSquare > 1e-12)
            {
                var bound = LargestSignal * Math.Sqrt(meanSquare * _outcomes[i].TodaysVariance);
                var today = Math.Max(-bound, Math.Min(bound, signal.Paths[i][^1]));
                effect.Coefficients[i] = Dense.Dot(near, products) / (square + EmptyMonths * meanSquare);
                effect.Changes[i] = double.IsNaN(today) ? 0 : Share * effect.Coefficients[i] * today;
            }
        }

        return effect;
    }
}
