using Grid.Numerics.Algebra;
using Grid.Numerics.Macro;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Estimation;

public sealed class MacroTests
{
    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 6)]
    [InlineData(3, 5)]
    [InlineData(4, 2.0794415417)]
    [InlineData(5, 1.3862943611)]
    [InlineData(6, 0.6931471806)]
    [InlineData(7, 2)]
    public void FRED_MD_codes(int code, double last) => Assert.Equal(last, FredMdTransformation.Apply(code, [1, 2, 8])[2], 1e-9);

    [Fact]
    public void Series_are_transformed_annually_lagged_and_excluded()
    {
        double[] growing = [.. Enumerable.Range(0, 20).Select(t => Math.Exp(0.01 * t * t))],
            counting = [.. Enumerable.Range(0, 20).Select(t => (double)t * t)];
        var panel = new MacroPanel(Month.Of(2000, 1), [new("INDPRO", 5, growing), new("GS10", 2, counting), new("FEDFUNDS", 2, counting)]);
        var known = MacroFactors.AsKnown(
            panel,
            new() { Transformation = Transformation.Annual, Excluded = ["interest-rates"] },
            new(Month.Of(2001, 3), Month.Of(2001, 3))
        );
        Assert.Equal([0.01 * (13 * 13 - 1), 14 * 14 - 4], known.Select(series => series[0]), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void An_outlier_becomes_the_median_of_the_five_before_it() =>
        Assert.Equal([1, 9, 2, 8, 3, 4, 4, 5, 6], MacroFactors.WithoutOutliers([1, 9, 2, 8, 3, 4, -500, 5, 6]));

    [Fact]
    public void Components_drop_unusable_series_and_keep_their_sign()
    {
        var random = Draws.Stream(1);
        var driver = Enumerable.Range(0, 300).Select(_ => random.NextNormal()).ToArray();
        var series = Enumerable
            .Range(0, 9)
            .Select(i => Array.ConvertAll(driver, value => (i < 7 ? value : -value) + 0.3 * random.NextNormal()));
        var components = PrincipalComponents.Of([.. series, new double[300], [double.NaN, .. driver[1..]]]);
        Assert.Equal(9, components.SeriesUsed);
        Assert.True(Dense.Dot(components.Factors[0], driver) / Dense.Dot(driver, driver) > 0.9);
        Assert.Equal((8 / 1.09 + 1) / 9, components.Shares[0], 0.02);
    }
}
