using Grid.Numerics.Curves;
using Grid.Numerics.Panels;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Simulation;

/// <summary>
/// Thirty years of made-up yields and macro series. The yields have all that the thesis's models look for:
/// a drifting decay, a common shock with GARCH variance at the short end, and factors that respond to activity and inflation.
/// </summary>
public sealed record SimulatedEconomy(YieldPanel Yields, MacroPanel Macro)
{
    private const int Months = 360;
    private const int SeriesPerFactor = 8;

    /// <summary>The macro series start this much earlier, so that differences and lags leave no gap in the sample.</summary>
    private const int Lead = 24;

    private static readonly double[] Maturities = [3, 6, 9, 12, 15, 18, 21, 24, 30, 36, 48, 60, 72, 84, 96, 108, 120];
    private static readonly (string Name, double Persistence)[] Drivers =
    [
        ("ACTIVITY", 0.92),
        ("PRICES", 0.96),
        ("CREDIT", 0.8),
        ("HOUSING", 0.7),
    ];

    public static SimulatedEconomy Draw(int seed)
    {
        var random = Draws.Stream(seed, (int)DrawPurpose.SimulatedMacro);
        var first = Month.Of(1990, 1);
        var drivers = Array.ConvertAll(Drivers, driver => UnitAutoregression(random, driver.Persistence));
        var series = Drivers.SelectMany(
            (driver, d) => Enumerable.Range(0, SeriesPerFactor - d).Select(i => Series(random, $"{driver.Name}{i + 1}", drivers[d], i))
        );
        return new(
            new(first, Maturities, DrawYields(Draws.Stream(seed, (int)DrawPurpose.SimulatedYields), drivers)),
            new(first - Lead, [.. series])
        );
    }

    private static double[] UnitAutoregression(Random random, double persistence)
    {
        var path = new double[Lead + Months];
        for (var t = 0; t < path.Length; t++)
        {
            path[t] =
                t == 0 ? random.NextNormal() : persistence * path[t - 1] + Math.Sqrt(1 - persistence * persistence) * random.NextNormal();
        }

        return path;
    }

    /// <summary>In turn an index that grows with its driver, a survey that shows it, and a rate that moves with it.</summary>
    private static MacroSeries Series(Random random, string name, double[] driver, int index)
    {
        var code = (index % 3) switch
        {
            0 => 5,
            1 => 1,
            _ => 2,
        };
        var level = code == 5 ? 100.0 : 50;
        var noise = 0.4 + 0.6 * random.NextDouble();
        return new(name, code, Array.ConvertAll(driver, value =>
            {
                var signal = value + noise * random.NextNormal();
                level = code switch
                {
                    5 => level * Math.Exp(0.002 + 0.004 * signal),
                    1 => 50 + 5 * signal,
                    _ => level + 0.1 * signal,
                };
                return Math.Round(level, 4);
            }));
    }

    private static double[] DrawYields(Random random, double[][] drivers)
    {
        double[] mean = [6.2, -1.8, -0.6, 0.06],
            persistence = [0.975, 0.94, 0.9, 0.88],
            deviation = [0.22, 0.28, 0.6, 0.006];
        double[] onActivity = [0, 0.07, 0.08, 0.0004],
            onPrices = [0.025, 0, 0, 0];
        var state = Vector<double>.Build.DenseOfArray(mean);
        var variance = 0.01;
        var yields = new List<double>();
        for (var t = Lead; t < Lead + Months; t++)
        {
            var shock = Math.Sqrt(variance) * random.NextNormal();
            var curve = NelsonSiegel.Yields(state, Maturities);
            yields.AddRange(
                Maturities.Select(
                    (maturity, i) =>
                        Math.Round(
                            curve[i]
                                + shock * 1.5 * Math.Exp(-maturity / 8)
                                + (0.035 + 0.0002 * maturity + 0.1 / maturity) * random.NextNormal(),
                            3
                        )
                )
            );
            variance = 0.001 + 0.3 * shock * shock + 0.62 * variance;

            // A month's yields move with the macro news of the month before, which is the latest to have been released.
            var (activity, prices) = (drivers[0][t - 1], drivers[1][t - 1]);
            state = state.MapIndexed(
                (j, value) =>
                    mean[j]
                    + persistence[j] * (value - mean[j])
                    + onActivity[j] * activity
                    + onPrices[j] * prices
                    + deviation[j] * random.NextNormal(),
                Zeros.Include
            );
            state[NelsonSiegel.Factors] = DecayBounds.Truncate(state[NelsonSiegel.Factors]);
        }

        return [.. yields];
    }
}
