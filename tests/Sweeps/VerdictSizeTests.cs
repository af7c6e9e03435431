using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Significance;
using Grid.Numerics.Studies;
using MathNet.Numerics.Distributions;

namespace Grid.Tests.Sweeps;

/// <summary>
/// The hardest case for the verdict: on random walks, the benchmark and 100 variants each add noise of one size to today's yield,
/// so all are equally good and the best nearly always seems to win.
/// </summary>
public sealed class VerdictSizeTests
{
    private const int Panels = 200;
    private const int Months = 120;
    private const double Noise = 2;
    private static readonly int[] Horizons = [1, 6, 12];

    [Fact]
    public void The_best_of_many_that_have_no_skill_is_seldom_called_a_real_gain()
    {
        var verdicts = Enumerable.Range(0, Panels).Select(seed => Verdicts(seed, noiseOfFirst: Noise)).ToArray();
        var found = verdicts.Count(panel => panel.Any(verdict => verdict.IsRealGain(Horizons.Length)));
        TestContext.Current.SendDiagnosticMessage($"A real gain on {found} of {Panels} panels");
        Assert.InRange(found, 0, Panels / 10);
        Assert.InRange(verdicts.Count(panel => panel[0].BestRatio < 1), 0.9 * Panels, Panels);
        Assert.Equal(1, verdicts.Average(panel => panel[0].ChosenRatio), 0.02);
    }

    [Fact]
    public void One_that_has_skill_is_found_and_followed() =>
        Assert.All(Enumerable.Range(0, 5).Select(seed => Verdicts(seed, noiseOfFirst: 0)[0]), verdict =>
            Assert.Equal(("V1", true, true), (verdict.Best, verdict.IsRealGain(Horizons.Length), verdict.ChosenRatio < 0.9))
        );

    private static SweepVerdict[] Verdicts(int seed, double noiseOfFirst)
    {
        var random = new Random(seed);
        var (first, walk) = (Month.Of(2000, 1), new double[2 * Months]);
        for (var k = 2; k < walk.Length; k++)
        {
            walk[k] = walk[k - 2] + Normal.Sample(random, 0, 1);
        }

        var actual = new YieldPanel(first, [12, 120], walk);
        return Array.ConvertAll(Horizons, horizon =>
        {
            CurveForecast Noisy(int t, double size) =>
                new([.. walk[(2 * t)..(2 * t + 2)].Select(today => today + Normal.Sample(random, 0, size))], null);
            var origins = Enumerable.Range(0, Months - horizon);
            ForecastSeries Series(int k) => new($"V{k}", horizon, first, [.. origins.Select(t => Noisy(t, k == 1 ? noiseOfFirst : Noise))]);
            var all = Enumerable.Range(0, 101).Select(Series).ToArray();
            var tests = new ForecastTests(all, all[0], actual, null, TestSettings.Default with { Draws = 300 }, seed);
            return SweepVerdict.Of("V", new ComparedCells(all, all[0], actual, targets: null), all[1..], tests);
        });
    }
}
