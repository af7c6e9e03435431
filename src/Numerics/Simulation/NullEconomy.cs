using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Estimation;
using Grid.Numerics.Families;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Numerics.Simulation;

/// <summary>
/// Yields as they would be if a DNS model were true (Djodikromo 2016, section 4.3): AR(1) factors with Kilian's (1998) bias correction,
/// driven by their resampled residuals, and each maturity's centred errors resampled by themselves.
/// </summary>
public sealed class NullEconomy
{
    private const int BiasDraws = 1000;

    private readonly YieldPanel _yields;
    private readonly double[][] _loadings;
    private readonly Factor[] _factors;
    private readonly double[][] _errors;
    private readonly int _seed;

    /// <param name="fit">Of the model on all of <paramref name="yields"/>.</param>
    public NullEconomy(ModelSpec spec, YieldPanel yields, ModelFit fit, int seed)
    {
        (_yields, _seed, _loadings) = (yields, seed, CurveFamily.Of(spec.Curve)!.Loadings(fit.Decays, yields.Maturities));
        var window = Observations.For(spec, yields.Keep(spec.Maturities), []);
        var path = new FilteredMonth[yields.Months];
        LaneScheduler.Run(new FilterPass(StateSpaceModel.For(new(spec, window)).SystemAt(fit.Parameters), window) { Path = path });
        var paths = _loadings.Select((_, j) => Array.ConvertAll(path, month => month.Regimes[0].Mean[j])).ToArray();
        _factors = [.. paths.Select((factor, j) => Factor.Of(factor, Persistence(factor, Draws.Stream(seed, (int)DrawPurpose.Bias, j))))];
        _errors =
        [
            .. yields.Maturities.Select(
                (_, i) => Centred([.. yields.Column(i).Select((yield, t) => yield - CurveAt(paths, t, i)).Where(double.IsFinite)])
            ),
        ];
    }

    /// <summary>The factors' AR(1) coefficients after the correction.</summary>
    public IEnumerable<double> Persistences => _factors.Select(factor => factor.Persistence);

    /// <summary>Whether a model can be the null: one-step, with AR factors and no extension.</summary>
    public static bool Suits(ModelSpec spec) => ModelFamilies.Of(spec).CanBeNull(spec);

    /// <summary>A panel with the months, maturities and gaps of the real one. It depends on the seed and the index alone.</summary>
    public YieldPanel Draw(int replication)
    {
        var random = Draws.Stream(_seed, (int)DrawPurpose.Replication, replication);
        var months = Resample(random, _yields.Months - 1);
        var paths = Array.ConvertAll(_factors, factor => factor.Simulate(months));
        return _yields with
        {
            Values = SmallMatrix
                .Build(_yields.Months, _errors.Length, (t, i) =>
                    double.IsNaN(_yields[t, i]) ? double.NaN : CurveAt(paths, t, i) + _errors[i][random.Next(_errors[i].Length)]
                )
                .Values,
        };
    }

    /// <summary>
    /// The least-squares coefficient less its bootstrapped bias, which shrinks step by step if it would give a unit root.
    /// </summary>
    internal static double Persistence(double[] path, Random random)
    {
        // A factor that all but stands still has a slope of rounding errors, on which simulated yields would explode.
        var estimate = Slope(path);
        if (path.Max() - path.Min() < 1e-6 || Math.Abs(estimate) > 2)
        {
            return 0;
        }

        var uncorrected = Factor.Of(path, estimate);
        var bias = Enumerable.Range(0, BiasDraws).Average(_ => Slope(uncorrected.Simulate(Resample(random, path.Length - 1)))) - estimate;
        for (var share = 0.99; Math.Abs(estimate - bias) >= 1 && share > -0.005; share -= 0.01)
        {
            bias *= Math.Max(0, share);
        }

        return Math.Abs(estimate) < 1 ? estimate - bias : estimate;
    }

    private static int[] Resample(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(count))];

    private static double[] Centred(double[] values) =>
        values.Length > 0 && values.Average() is var mean ? Array.ConvertAll(values, value => value - mean) : [];

    private static double Slope(double[] path)
    {
        var before = Centred(path[..^1]);
        return Dense.Dot(before, path.AsSpan(1)) / Dense.Dot(before, before);
    }

    private double CurveAt(double[][] factors, int month, int maturity) =>
        factors.Select((path, j) => path[month] * _loadings[j][maturity]).Sum();

    private sealed record Factor(double First, double Mean, double Persistence, double[] Shocks)
    {
        public static Factor Of(double[] path, double persistence) =>
            new(path[0], path.Average(), persistence, Centred(Dense.Along(path[1..], -persistence, path[..^1])));

        public double[] Simulate(int[] months)
        {
            var path = new double[months.Length + 1];
            path[0] = First;
            for (var t = 0; t < months.Length; t++)
            {
                path[t + 1] = Mean + Persistence * (path[t] - Mean) + Shocks[months[t]];
            }

            return path;
        }
    }
}
