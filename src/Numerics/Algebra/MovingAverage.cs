namespace Grid.Numerics.Algebra;

/// <summary>An average whose weights fall by 1/months with each later value. It skips NaN, and is NaN while it has no value.</summary>
internal readonly record struct MovingAverage(double Months, double Sum = 0, double Weight = 0)
{
    public double Value => Sum / Weight;

    public MovingAverage With(double value) =>
        double.IsNaN(value) ? this : new(Months, (1 - 1 / Months) * Sum + value, (1 - 1 / Months) * Weight + 1);

    /// <summary>The average after each value of a series.</summary>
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
