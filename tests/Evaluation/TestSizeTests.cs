using System.Globalization;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Simulation;
using Grid.Tests.Project;

namespace Grid.Tests.Evaluation;

/// <summary>The simulation behind the table in docs/tests.md. Each column of a panel is a random walk of its own.</summary>
public sealed class TestSizeTests
{
    private const int Walks = 1000;
    private const int FirstWindow = 120;

    private static readonly AccuracyTest[] Tests =
    [
        AccuracyTest.DieboldMariano,
        AccuracyTest.ClarkWest,
        AccuracyTest.RealityCheck,
        AccuracyTest.ModelConfidenceSet,
    ];

    [Theory]
    [InlineData(1, 12)]
    [InlineData(1, 24)]
    [InlineData(1, 60)]
    [InlineData(1, 120)]
    [InlineData(12, 60)]
    [InlineData(12, 120)]
    public void Each_test_holds_its_size_and_finds_a_better_model(int horizon, int count)
    {
        var world = new World(horizon, count);
        ForecastSeries[] nested = [world.NoChange(), world.Autoregression()];
        ForecastSeries[] equal = [.. Enumerable.Range(0, 4).Select(world.Noisy)];
        ForecastSeries[] better = [nested[0], world.Informed()];
        var printed = Manual.Page("tests.md")
            .Split('\n')
            .Single(line => line.StartsWith($"| {horizon} | {count} |", StringComparison.Ordinal));

        var rates = Array.ConvertAll(Tests, test => new[]
        {
            world.Rejections(test, nested),
            test == AccuracyTest.ClarkWest ? double.NaN : world.Rejections(test, equal),
            world.Rejections(test, better),
        });

        var cells = rates.Select(
            own => string.Join(", ", own.Select(rate => double.IsNaN(rate) ? "–" : rate.ToString("F1", CultureInfo.InvariantCulture)))
        );
        var row = $"| {horizon} | {count} | {string.Join(" | ", cells)} |";
        Assert.True(row == printed, $"The manual should have: {row}");
        Assert.All(rates.SelectMany(own => own[..2]).Where(double.IsFinite), size => Assert.InRange(size, 0, 10));
        if (count >= (horizon == 1 ? 24 : 120))
        {
            Assert.All(rates, own => Assert.InRange(own[2], 60, 100));
        }
    }

    [Theory]
    [InlineData(12, 12, 60)]
    [InlineData(12, 24, 60)]
    [InlineData(1, 11, 12)]
    public void A_short_sample_gets_a_reason_and_no_p_value(int horizon, int count, int needed)
    {
        var world = new World(horizon, count);
        Assert.All(Tests.SelectMany(test => world.Run(test, [world.NoChange(), world.Informed()], TestSettings.Default)), cell =>
            Assert.Equal(
                (double.NaN, $"too few forecasts: {needed} are needed", ""),
                (cell.Outcome.PValue, cell.Outcome.Remark, cell.Mark())
            )
        );
    }

    /// <summary>With rectangular weights alone, some of these walks have p-values below 1e-12.</summary>
    [Theory]
    [InlineData(Kernel.Rectangular, false, 1e-7)]
    [InlineData(Kernel.Rectangular, true, 1e-4)]
    [InlineData(Kernel.Bartlett, true, 1e-4)]
    [InlineData(Kernel.Parzen, true, 1e-4)]
    public void No_kernel_lets_the_autocovariances_cancel(Kernel kernel, bool smallSample, double least)
    {
        var world = new World(12, 60);
        var settings = TestSettings.Default with { Kernel = kernel, SmallSample = smallSample };
        var cells = world.Run(AccuracyTest.DieboldMariano, [world.Noisy(0), world.Noisy(1)], settings);
        Assert.InRange(cells.Min(cell => cell.Outcome.PValue), least, 0.05);
    }

    /// <summary>At one month the statistic is the usual t of the adjusted losses, with n − 1 degrees of freedom.</summary>
    [Fact]
    public void Clark_West_follows_its_definition()
    {
        var world = new World(1, 40);
        ForecastSeries[] pair = [world.NoChange(), world.Autoregression()];
        var gains = pair[0]
            .Origins()
            .Months()
            .Select(origin =>
                Math.Pow(pair[0].Error(origin, 0, world.Yields), 2)
                - Math.Pow(pair[1].Error(origin, 0, world.Yields), 2)
                + Math.Pow(pair[0].At(origin)!.Yields[0] - pair[1].At(origin)!.Yields[0], 2)
            )
            .ToArray();
        var t = gains.Average() / MathNet.Numerics.Statistics.Statistics.StandardDeviation(gains) * Math.Sqrt(40);
        var outcome = world.Run(AccuracyTest.ClarkWest, pair, TestSettings.Default)[0].Outcome;
        Assert.Equal(t, outcome.Statistic, 1e-9);
        Assert.Equal(1 - MathNet.Numerics.Distributions.StudentT.CDF(0, 1, 39, t), outcome.PValue, 1e-9);
    }

    private sealed class World
    {
        private readonly int _horizon;
        private readonly int _count;
        private readonly double[][] _walks;

        public World(int horizon, int count)
        {
            (_horizon, _count) = (horizon, count);
            _walks = Draw(0);
            double[] values = [.. Enumerable.Range(0, _walks[0].Length).SelectMany(t => _walks.Select(walk => walk[t]))];
            Yields = new(Month.Of(2000, 1), [.. Enumerable.Range(1, Walks).Select(walk => (double)walk)], values);
        }

        public YieldPanel Yields { get; }

        public ForecastSeries NoChange() => Series("RW", (walk, t) => _walks[walk][t]);

        /// <summary>An AR(1) with a constant, by least squares on an expanding window.</summary>
        public ForecastSeries Autoregression() =>
            Series("AR", (walk, t) =>
            {
                var (intercept, slope) = MathNet.Numerics.Fit.Line(_walks[walk][..t], _walks[walk][1..(t + 1)]);
                return Enumerable.Range(0, _horizon).Aggregate(_walks[walk][t], (value, _) => intercept + slope * value);
            });

        /// <summary>No change, plus half of the coming change of an unrelated walk.</summary>
        public ForecastSeries Noisy(int index)
        {
            var noise = Draw(1 + index);
            return Series($"N{index}", (walk, t) => _walks[walk][t] + Change(noise[walk], t) / 2);
        }

        /// <summary>Knows half of the coming change, and so has half the RMSPE.</summary>
        public ForecastSeries Informed() => Series("INFORMED", (walk, t) => _walks[walk][t] + Change(_walks[walk], t) / 2);

        public TestCell[] Run(AccuracyTest test, ForecastSeries[] series, TestSettings settings) =>
            Array.FindAll(new ForecastTests(series, series[0], Yields, null, settings, 1).Run(test), cell => cell.Maturity is not null);

        /// <summary>
        /// In percent of the walks, at 5%. The confidence set rejects when it leaves any equal model, or the benchmark, out.
        /// </summary>
        public double Rejections(AccuracyTest test, ForecastSeries[] series)
        {
            var cells = Run(test, test == AccuracyTest.DieboldMariano ? series[..2] : series, TestSettings.Default);
            var counted = (test, series.Length) switch
            {
                (AccuracyTest.ModelConfidenceSet, 2) => cells.Where(cell => cell.Model == series[0].Model),
                (AccuracyTest.RealityCheck, > 2) => cells.Where(cell => cell.Model == ForecastTests.BestOfAll),
                _ => cells,
            };
            Assert.DoesNotContain(counted, cell => double.IsNaN(cell.Outcome.PValue));
            return 100.0 * counted.Where(cell => cell.Outcome.PValue <= 0.05).DistinctBy(cell => cell.Maturity).Count() / Walks;
        }

        private double Change(double[] walk, int t) => walk[t + _horizon] - walk[t];

        private double[][] Draw(int stream)
        {
            var (random, walks) = (Draws.Stream(14, _horizon, _count, stream), new double[Walks][]);
            for (var walk = 0; walk < Walks; walk++)
            {
                walks[walk] = new double[FirstWindow + _count + _horizon - 1];
                for (var t = 1; t < walks[walk].Length; t++)
                {
                    walks[walk][t] = walks[walk][t - 1] + random.NextNormal();
                }
            }

            return walks;
        }

        private ForecastSeries Series(string name, Func<int, int, double> forecast)
        {
            CurveForecast Curve(int t) => new([.. Enumerable.Range(0, Walks).Select(walk => forecast(walk, t))], null);
            return new(name, _horizon, Yields.First + (FirstWindow - 1), [.. Enumerable.Range(FirstWindow - 1, _count).Select(Curve)]);
        }
    }
}
