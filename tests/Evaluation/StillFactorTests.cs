using Grid.Numerics.Simulation;

namespace Grid.Tests.Evaluation;

public sealed class StillFactorTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-12, 1e-9)]
    [InlineData(1e-5, 0.1)]
    public void The_bootstrap_gives_no_explosive_root_to_a_factor_that_stands_still_until_its_last_month(double noise, double last)
    {
        double[] path = [.. Enumerable.Repeat(-0.75, 50), -0.75 + noise, -0.75 + last];
        Assert.InRange(NullEconomy.Persistence(path, new(1)), -1, 1);
    }
}
