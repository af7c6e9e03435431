using Grid.Numerics.Algebra;
using Grid.Numerics.Regression;
using MathNet.Numerics.Statistics;

namespace Grid.Numerics.Families.Shared;

/// <summary>An AR(1) fitted to one factor.</summary>
internal readonly record struct FactorEstimate(double Mean, double Persistence, double Variance);

/// <summary>The starting values of Diebold and Li (2006): least squares on each month's curve, then an AR(1) on each factor.</summary>
internal sealed class TwoStepEstimates
{
    private const double MostPersistent = 0.995;

    /// <summary>One basis point, squared, for yields of an ordinary size: no start is more certain than this.</summary>
    private readonly double _leastVariance;
    private readonly MonthlyCurve[] _curves;
    private readonly double[][] _deviations;

    private TwoStepEstimates(MonthlyCurve[] curves, double[] decays, double unit)
    {
        (_curves, Decays, _leastVariance) = (curves, decays, 1e-4 * unit * unit);
        var paths = Enumerable
            .Range(0, curves[0].Values.Length - decays.Length)
            .Select(j => Array.ConvertAll(curves, curve => curve.Values[j]))
            .ToArray();
        var means = Array.ConvertAll(paths, path => path.Where(double.IsFinite).Mean());
        _deviations = [.. paths.Zip(means, (path, mean) => Array.ConvertAll(path, value => value - mean))];
        Factors = [.. _deviations.Zip(means, Autoregression)];
    }

    public double[] Decays { get; }

    public FactorEstimate[] Factors { get; }

    /// <summary>Of the factors themselves.</summary>
    public SmallMatrix FactorCovariance => CovarianceOf(_deviations);

    /// <summary>Of the shocks of the factors' AR(1)s.</summary>
    public SmallMatrix ShockCovariance => CovarianceOf([.. _deviations.Zip(Factors, (path, factor) => Shocks(path, factor.Persistence))]);

    /// <summary>Of the yields around the curve, with missing ones counted as on it.</summary>
    public SmallMatrix ResidualCovariance => CovarianceOf([.. _curves[0].Residuals.Select((_, i) => Residuals(i))]);

    public IEnumerable<double> ResidualVariances =>
        _curves[0].Residuals.Select((_, i) => _leastVariance + Residuals(i).Average(value => value * value));

    /// <summary>Null when too few months have enough yields to fit a curve.</summary>
    public static TwoStepEstimates? Of(MonthlyCurve[] curves, double[] decays, double unit = 1) =>
        new TwoStepEstimates(curves, decays, unit) is var estimates && estimates.Factors.All(factor => double.IsFinite(factor.Variance))
            ? estimates
            : null;

    private SmallMatrix CovarianceOf(double[][] series) =>
        SmallMatrix.Build(series.Length, series.Length, (i, j) =>
            TimeRegression.MeanProduct(series[i], series[j]) + (i == j ? _leastVariance : 0)
        );

    private static double[] Shocks(double[] deviations, double persistence) => Dense.Along(deviations[1..], -persistence, deviations[..^1]);

    private FactorEstimate Autoregression(double[] deviations, double mean)
    {
        var slope =
            TimeRegression.MeanProduct(deviations[1..], deviations[..^1])
            / (TimeRegression.MeanProduct(deviations[..^1], deviations[..^1]) + 1e-8 * _leastVariance);
        var persistence = Math.Clamp(slope, -MostPersistent, MostPersistent);
        var shocks = Shocks(deviations, persistence);
        return new(mean, persistence, _leastVariance + TimeRegression.MeanProduct(shocks, shocks));
    }

    private double[] Residuals(int maturity) =>
        Array.ConvertAll(_curves, curve => double.IsNaN(curve.Residuals[maturity]) ? 0 : curve.Residuals[maturity]);
}
