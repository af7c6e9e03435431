using Grid.Numerics.Combinations;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace Grid.Tests.Evaluation;

public sealed class CombinationTests
{
    private static readonly Month Start = Month.Of(2000, 1);

    [Theory]
    [InlineData(Weighting.Equal, 1, 1, 1)]
    [InlineData(Weighting.InverseRmspe, 1, 1.0 / 2, 1.0 / 4)]
    [InlineData(Weighting.InverseMspe, 1, 1.0 / 4, 1.0 / 16)]
    [InlineData(Weighting.InverseRank, 1, 1.0 / 2, 1.0 / 3)]
    [InlineData(Weighting.TrimmedMean, 1, 0, 0)]
    public void Weights_follow_their_formula(Weighting scheme, double first, double second, double third)
    {
        var combined = Combine(new() { Weights = scheme }, 1, _ => 0, _ => 1, _ => -2, _ => 4);
        var total = first + second + third;
        Assert.Equal([first / total, second / total, third / total], combined.Weights[^1]![0], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal((first - 2 * second + 4 * third) / total, combined.Forecasts.Curves[^1]!.Yields[0], 1e-12);
    }

    [Fact]
    public void Weights_are_equal_until_an_error_has_come_true_and_forget_it_after_the_window()
    {
        var weights = Combine(new() { Weights = Weighting.InverseRmspe, Window = 4 }, 6, _ => 0, t => t == 0 ? 100 : 1, _ => 1)
            .Weights.Select(byMaturity => byMaturity![0][0]);
        Assert.Equal([6, 7, 8, 9], weights.Index().Where(entry => entry.Item != 0.5).Select(entry => entry.Index));
    }

    [Fact]
    public void A_confidence_set_drops_the_member_that_is_clearly_worse()
    {
        var random = Draws.Stream(1);
        var weights = Combine(
            new() { ConfidenceSet = 0.01 },
            1,
            _ => 0,
            _ => random.NextNormal(),
            _ => 3 * random.NextNormal(),
            _ => random.NextNormal()
        ).Weights;
        Assert.Equal([0.5, 0, 0.5], weights[^1]![0]);
    }

    /// <summary>After n months the filtered weights are the posterior mean of a normal model, found here by one large regression.</summary>
    [Fact]
    public void Kalman_weights_equal_their_batch_solution()
    {
        const int Seen = 15;
        Func<int, double>[] members = [t => 5 + Math.Sin(t), t => 5 + Math.Cos(2 * t)];
        static double Actual(int t) => 5.5 + Math.Sin(t);
        var variance = Math.Pow(0.3 / 2, 2);
        var covariance = Matrix<double>.Build.Dense(Seen, Seen, (s, t) =>
            variance * (1 + Math.Min(s, t)) * members.Sum(member => member(s) * member(t)) + (s == t ? 1 : 0)
        );
        var scaled = covariance.Solve(Vector<double>.Build.Dense(Seen, t => Actual(t) - members.Average(member => member(t))));
        Assert.Equal(
            members.Select(member => 0.5 + Enumerable.Range(0, Seen).Sum(t => variance * (1 + t) * member(t) * scaled[t])),
            Combine(new() { Weights = Weighting.Kalman, Variation = 0.3 }, 1, Actual, members).Weights[Seen]![0],
            (a, b) => Math.Abs(a - b) < 1e-10
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Particle_weights_stay_on_the_simplex_and_follow_the_best_member(bool learning)
    {
        var weights = Combine(new() { Weights = Weighting.Particle, Learning = learning }, 1, t => t < 30 ? 0 : 2, _ => 0, _ => 2)
            .Weights.Select(byMaturity => byMaturity![0])
            .ToArray();
        Assert.All(weights, both => Assert.True(both.Min() >= 0 && Math.Abs(both.Sum() - 1) < 1e-9));
        Assert.InRange(weights[29][0], 0.85, 1);
        Assert.InRange(weights[^1][1], 0.85, 1);
    }

    /// <summary>Members and outcomes are functions of the origin's number.</summary>
    private static Combined Combine(CombinationSpec spec, int horizon, Func<int, double> actual, params Func<int, double>[] members) =>
        Combiner.Combine(
            spec with
            {
                Members = [.. members.Select((_, index) => $"{index}")],
            },
            [
                .. members.Select(member => new ForecastSeries(
                    "",
                    horizon,
                    Start,
                    [.. Enumerable.Range(0, 100).Select(t => new CurveForecast([member(t)], [1]))]
                )),
            ],
            new(Start, [12], Enumerable.Range(-horizon, 100 + horizon).Select(actual).ToArray()),
            seed: 1
        );
}
