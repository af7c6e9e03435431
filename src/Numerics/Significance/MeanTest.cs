using MathNet.Numerics.Distributions;

namespace Grid.Numerics.Significance;

/// <summary>The t-test that a series of n differences between h-month forecasts has mean zero.</summary>
internal sealed class MeanTest
{
    public const string FellBack = "Bartlett weights";

    /// <summary>Overlap alone puts the rectangular variance above Bartlett's, so one far below it is an accident of the sample.</summary>
    private const double UsualFloor = 0.5;

    private readonly LagWindow _window;
    private readonly double _scale;
    private readonly double _degrees;

    /// <summary>For rectangular weights, under which autocovariances can cancel.</summary>
    private readonly MeanTest? _bartlett;

    /// <param name="smallSample">False for the correction of Harvey, Leybourne and Newbold (1997) with n − 1 degrees of freedom.</param>
    public MeanTest(int count, int horizon, Kernel kernel, int lags, bool smallSample)
    {
        _window = LagWindow.Of(kernel, lags);
        var (share, degrees) = smallSample
            ? _window.Law(count, horizon)
            : ((count + 1 - 2 * horizon + horizon * (horizon - 1.0) / count) / count, count - 1);
        (_scale, _degrees) = (Math.Sqrt(share), degrees);
        _bartlett = kernel == Kernel.Rectangular && lags > 0 ? new(count, horizon, Kernel.Bartlett, lags, smallSample) : null;
    }

    /// <summary>Bartlett's weights take over where the rectangular variance is at most this share of theirs.</summary>
    public double Floor { get; init; } = UsualFloor;

    public TestOutcome TwoSided(double[] differences) => Test(differences, (law, t) => 2 * law.CumulativeDistribution(-Math.Abs(t)));

    /// <summary>Against a positive mean.</summary>
    public TestOutcome OneSided(double[] differences) => Test(differences, (law, t) => law.CumulativeDistribution(-t));

    private TestOutcome Test(double[] differences, Func<StudentT, double, double> tail)
    {
        if (differences.All(difference => difference == 0))
        {
            return TestOutcome.Identical;
        }

        var variance = _window.VarianceOfMean(differences);
        if (_bartlett is not null && variance <= Floor * _bartlett._window.VarianceOfMean(differences))
        {
            var outcome = _bartlett.Test(differences, tail);
            return outcome with { Remark = outcome.Remark ?? FellBack };
        }

        if (!(variance > 0 && double.IsFinite(variance)))
        {
            return TestOutcome.None("the losses' difference has no finite, positive variance");
        }

        var statistic = _scale * differences.Average() / Math.Sqrt(variance);
        return new(statistic, tail(new(0, 1, _degrees), statistic));
    }
}
