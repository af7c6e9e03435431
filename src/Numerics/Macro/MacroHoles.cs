using Grid.Numerics.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Numerics.Macro;

/// <summary>
/// Fills the short holes and ragged ends of one window's series from that window alone. A series is x = a + b′f + u, where f are the
/// components of the complete series and u is an AR(1). A hole gets a + b′f, and the mean of u given its values on either side.
/// </summary>
internal static class MacroHoles
{
    /// <summary>A regression takes one component for this many months that its series has.</summary>
    private const int MonthsPerComponent = 15;

    private const double MostPersistent = 0.99;

    /// <summary>
    /// Whether no run of missing months is longer than <paramref name="longest"/>, and at most a fifth of all are missing.
    /// </summary>
    public static bool CanBridge(ReadOnlySpan<double> series, int longest)
    {
        var (run, missing) = (0, 0);
        foreach (var value in series)
        {
            (run, missing) = double.IsNaN(value) ? (run + 1, missing + 1) : (0, missing);
            if (run > longest)
            {
                return false;
            }
        }

        return 5 * missing <= series.Length;
    }

    /// <summary><see cref="MacroFactors.WithoutOutliers"/> over the months that have a value.</summary>
    public static double[] WithoutOutliers(double[] series)
    {
        var (cleaned, next) = (MacroFactors.WithoutOutliers(Array.FindAll(series, double.IsFinite)), 0);
        return Array.ConvertAll(series, value => double.IsFinite(value) ? cleaned[next++] : value);
    }

    public static double[][] Bridged(double[][] panel)
    {
        var complete = Array.FindAll(panel, series => !series.Contains(double.NaN));
        if (complete.Length == panel.Length)
        {
            return panel;
        }

        var factors = PrincipalComponents.Of(complete).Factors;
        return Array.ConvertAll(panel, series => series.Contains(double.NaN) ? Filled(series, factors) : series);
    }

    private static double[] Filled(double[] series, double[][] factors)
    {
        var known = Enumerable.Range(0, series.Length).Where(t => !double.IsNaN(series[t])).ToArray();
        var components = Math.Min(factors.Length, known.Length / MonthsPerComponent);
        double[] Regressors(int t) => [1, .. factors.Take(components).Select(factor => factor[t])];
        var design = Matrix<double>.Build.DenseOfRowArrays(Array.ConvertAll(known, Regressors));
        var observed = Vector<double>.Build.Dense(Array.ConvertAll(known, t => series[t]));

        // The pseudo-inverse, since a component may vary only in the months that this series lacks.
        var slopes = (design.TransposeThisAndMultiply(design).PseudoInverse() * design.TransposeThisAndMultiply(observed)).ToArray();
        var common = Enumerable.Range(0, series.Length).Select(t => Dense.Dot(slopes, Regressors(t))).ToArray();
        var own = series.Zip(common, (value, fitted) => value - fitted).ToArray();
        var persistence = Persistence(own);
        return [.. series.Select((value, t) => double.IsNaN(value) ? common[t] + Between(own, t, persistence) : value)];
    }

    private static double Persistence(double[] residuals)
    {
        var pairs = residuals.Zip(residuals.Skip(1)).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToArray();
        var squares = pairs.Sum(pair => pair.First * pair.First);
        return squares > 0 ? Math.Clamp(pairs.Sum(pair => pair.First * pair.Second) / squares, -MostPersistent, MostPersistent) : 0;
    }

    /// <summary>
    /// With u known i months before and j months after, its mean is (p(1 − q²)·before + q(1 − p²)·after)/(1 − p²q²), where p = ρⁱ and
    /// q = ρʲ. At an end of the window, the side that is not known has weight zero.
    /// </summary>
    private static double Between(double[] residuals, int t, double persistence)
    {
        (double Weight, double Value) Side(int at) => at < 0 ? (0, 0) : (Math.Pow(persistence, Math.Abs(t - at)), residuals[at]);
        var (p, before) = Side(Array.FindLastIndex(residuals, t, double.IsFinite));
        var (q, after) = Side(Array.FindIndex(residuals, t, double.IsFinite));
        return (p * (1 - q * q) * before + q * (1 - p * p) * after) / (1 - p * p * q * q);
    }
}
