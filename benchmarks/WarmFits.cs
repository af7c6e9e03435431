using Grid.Numerics.Estimation;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;
using MathNet.Numerics.Distributions;

namespace Grid.Benchmarks;

/// <summary>
/// A year's DNS fits from the December before, on 25 simulated years. It uses only public members, so it runs on any release.
/// </summary>
internal static class WarmFits
{
    public const int Count = 11;
    private const int AnchorMonths = 300;

    public static int[] Sizes => [17, 360];

    public static Action Prepare(int maturities)
    {
        var yields = Simulate([.. Enumerable.Range(1, maturities).Select(i => 360.0 * i / maturities)]);
        var (windows, scheduler) = (new StudyWindows(yields, null, new()), new LaneScheduler());
        var december = yields.First + (AnchorMonths - 1);
        var anchor = Estimator.Fit(new(), yields.Slice(new(yields.First, december)));
        return () =>
        {
            var problems = Enumerable.Range(1, Count).Select(months => new FitTask(new(), december + months).Pose(windows, [anchor]));
            var fits = scheduler.Start(lanes => Task.WhenAll(problems.Select(problem => Estimator.FitAsync(problem, lanes))));
            while (scheduler.Step()) { }

            fits.Wait();
        };
    }

    private static YieldPanel Simulate(double[] maturities)
    {
        var (normal, values) = (new Normal(new Random(1)), new List<double>());
        var (level, slope, curvature) = (0.0, 0.0, 0.0);
        for (var t = 0; t < AnchorMonths + Count; t++)
        {
            level = 0.98 * level + 0.3 * normal.Sample();
            slope = 0.95 * slope + 0.5 * normal.Sample();
            curvature = 0.85 * curvature + 0.8 * normal.Sample();
            foreach (var maturity in maturities)
            {
                var fading = Math.Exp(-0.0609 * maturity);
                var loading = (1 - fading) / (0.0609 * maturity);
                values.Add(7 + level + slope * loading + curvature * (loading - fading) + 0.08 * normal.Sample());
            }
        }

        return new(Month.Of(1970, 1), maturities, values.ToArray());
    }
}
