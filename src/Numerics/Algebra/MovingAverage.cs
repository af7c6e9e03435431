using System.Runtime.CompilerServices;

namespace Grid.Numerics.Algebra;

/// <summary>An average whose weights fall by 1/months with each later value. It skips NaN, and is NaN while it has no value.</summary>
internal readonly struct MovingAverage
{
    private readonly double _kept;
    private readonly double _sum;
    private readonly double _weight;

    public MovingAverage(double months)
        : this(1 - 1 / months, 0, 0) { }

    private MovingAverage(double kept, double sum, double weight) => (_kept, _sum, _weight) = (kept, sum, weight);

    public double Value => _sum / _weight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MovingAverage With(double value) => double.IsNaN(value) ? this : new(_kept, _kept * _sum + value, _kept * _weight + 1);

    /// <summary>The average after each value of a series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Path(double[] series, double months)
    {
        var (path, average) = (new double[series.Length], new MovingAverage(months));
        for (var t = 0; t < path.Length; t++)
        {
            average = average.With(series[t]);
            path[t] = average.Value;
        }

        return path;
    }
}
