using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;

namespace Grid.Tests.Forecasts;

/// <summary>Made-up curves, and one model's forecasts of them in memory.</summary>
internal static class Backtests
{
    public static ForecastSeries Of(string keys, YieldPanel yields, int horizon, int firstWindow = 60)
    {
        var study = new Study
        {
            Models = [new("M", Samples.Model(keys))],
            Horizons = [horizon],
            FirstOrigin = yields.First + (firstWindow - 1),
        };
        return LaneScheduler.Run(scheduler => new StudyFitter(new(yields, Samples.Economy.Macro, new()), scheduler).ForecastAsync(study))[
            0
        ];
    }

    /// <summary>Each yield sums a level shock, a slope shock and one of its own.</summary>
    /// <param name="momentum">The share of last month's change that comes again.</param>
    /// <param name="volatility">By month, in place of a quarter of a point.</param>
    public static YieldPanel Walk(int seed, int months, double momentum = 0, Func<int, double>? volatility = null)
    {
        double[] maturities = [3, 12, 24, 60, 120];
        var (random, values, changes) = (Draws.Stream(seed), new double[months * maturities.Length], new double[maturities.Length]);
        for (var t = 0; t < months; t++)
        {
            var (level, slope, size) = (random.NextNormal(), random.NextNormal(), volatility?.Invoke(t) ?? 0.25);
            foreach (var (i, maturity) in maturities.Index())
            {
                changes[i] = momentum * changes[i] + size * (level + slope * Math.Exp(-maturity / 30) + 0.2 * random.NextNormal());
                values[t * maturities.Length + i] = (t == 0 ? 5 : values[(t - 1) * maturities.Length + i]) + changes[i];
            }
        }

        return new(Month.Of(1990, 1), maturities, values);
    }
}
