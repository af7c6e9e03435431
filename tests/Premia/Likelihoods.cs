using Grid.Numerics.Estimation;
using Grid.Numerics.Families.Shared;
using Grid.Numerics.Filters;
using Grid.Numerics.Filters.Fast;
using Grid.Numerics.Models;
using Grid.Numerics.Optimisation;
using Grid.Numerics.Panels;

namespace Grid.Tests.Premia;

/// <summary>What holds for the likelihood of every model that prices risk.</summary>
internal static class Likelihoods
{
    /// <summary>The lanes give the plain filter's value, and the central differences of that value.</summary>
    public static void AssertEqualToPlain(IParametrisedSystem model, YieldPanel data, double[] free, Func<StateSpaceSystem, double> plain)
    {
        const double Step = 1e-5;
        var fast = LaneScheduler.Run(scheduler => new Likelihood(model, new(data, []), scheduler).EvaluateAsync(free));
        double Plain(int moved, double by) =>
            plain(model.Write(model.Layout.ToParameters([.. free.Select((x, i) => i == moved ? x + by : x)]), new(model.Shape)));
        Assert.Equal(Plain(0, 0), fast.Value, 1e-9 * Math.Abs(fast.Value) + 1e-8);
        Assert.Equal(model.ParameterNames.Count, free.Length);
        Assert.All(
            fast.Gradient,
            (slope, i) => Assert.Equal((Plain(i, Step) - Plain(i, -Step)) / (2 * Step), slope, 1e-4 * Math.Abs(slope) + 2e-3)
        );
    }

    /// <summary>The fit converges, and every estimate lies within four of its standard errors of the truth.</summary>
    public static InSampleFit AssertRecovered(ModelSpec spec, YieldPanel yields, double[] truth)
    {
        var problem = new FitProblem(spec, new(yields, []));
        var details = LaneScheduler.Run(async scheduler =>
            await InSampleFit.DescribeAsync(problem, await Estimator.FitAsync(problem, scheduler), scheduler)
        );
        Assert.Equal(FitStatus.Converged, details.Fit.Status);
        Assert.Equal(truth.Length, details.Parameters.Length);
        Assert.All(
            details.Parameters,
            (estimate, i) =>
                Assert.True(Math.Abs(estimate.Value - truth[i]) < 4 * estimate.StandardError, $"{estimate} is far from {truth[i]}.")
        );
        return details;
    }
}
