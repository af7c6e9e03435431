using Grid.Numerics.Algebra;

namespace Grid.Numerics.Families.Adaptive;

/// <summary>A series that may foretell changes of the yields.</summary>
/// <param name="Paths">By maturity and month.</param>
internal sealed record Signal(string Name, double[][] Paths);

/// <summary>The signals of the adaptive forecast. Each is near zero when there is nothing to foretell.</summary>
internal static class Signals
{
    private const double UsualMonths = 60;
    private const double TrendMonths = 4;

    public static IEnumerable<Signal> Of(FilledCurves curves, double[] maturities, int horizon, IReadOnlyList<double[]> macroFactors)
    {
        Signal Shared(string name, double[] path) => new(name, Array.ConvertAll(maturities, _ => path));
        var (year, atHorizon) = (curves.At(12), curves.At(horizon));
        var carry = Array.ConvertAll(maturities, maturity => Carry(curves, Math.Max(1, maturity), horizon, atHorizon));
        return
        [
            new("carry", carry),
            new("unusual.carry", Array.ConvertAll(carry, Unusual)),
            new("own.change", Array.ConvertAll(curves.Columns, Changes)),
            Shared("two.year.change", Changes(curves.At(24))),
            Shared("one.year.trend", MovingAverage.Path(Changes(year), TrendMonths)),
            Shared("unusual.short.slope", Unusual(Dense.Along(year, -1, curves.At(3)))),
            .. macroFactors.Select((factor, j) => Shared($"macro{j + 1}", factor)),
        ];
    }

    /// <summary>The forward rate less today's yield: ((τ + h)·y(τ + h) − h·y(h))/τ − y(τ).</summary>
    private static double[] Carry(FilledCurves curves, double maturity, int horizon, double[] atHorizon)
    {
        var (longer, carry) = (curves.At(maturity + horizon), curves.At(maturity));
        for (var t = 0; t < carry.Length; t++)
        {
            // In differences, so that a flat curve gives exactly zero.
            carry[t] = longer[t] - carry[t] + horizon / maturity * (longer[t] - atHorizon[t]);
        }

        return carry;
    }

    private static double[] Unusual(double[] path) => Dense.Along(path, -1, MovingAverage.Path(path, UsualMonths));

    private static double[] Changes(double[] path)
    {
        var changes = new double[path.Length];
        for (var t = 1; t < path.Length; t++)
        {
            changes[t] = double.IsNaN(path[t - 1]) ? 0 : path[t] - path[t - 1];
        }

        return changes;
    }
}
