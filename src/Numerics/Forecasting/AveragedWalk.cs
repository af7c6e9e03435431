namespace Grid.Numerics.Forecasting;

/// <summary>
/// Monthly averages of a random walk change as Δy(t) = e(t) + θ·e(t − 1), with an autocorrelation of a quarter (Working 1960).
/// The best forecast from the averages alone is y + θ·e at every horizon.
/// </summary>
internal static class AveragedWalk
{
    /// <summary>θ, from θ/(1 + θ²) = 1/4.</summary>
    public static readonly double Carried = 2 - Math.Sqrt(3);

    /// <summary>e by month; NaN where the change is not known. The one after such a month is the whole change.</summary>
    public static double[] Innovations(double[] yields)
    {
        var innovations = new double[yields.Length];
        for (var t = 0; t < yields.Length; t++)
        {
            innovations[t] = t == 0 ? double.NaN : yields[t] - Forecast(yields[t - 1], innovations[t - 1]);
        }

        return innovations;
    }

    public static double Forecast(double yield, double innovation) => yield + (double.IsNaN(innovation) ? 0 : Carried * innovation);

    /// <summary>Of the error at a horizon, as a multiple of the variance of e.</summary>
    public static double Variance(int horizon) => 1 + (horizon - 1) * (1 + Carried) * (1 + Carried);
}
