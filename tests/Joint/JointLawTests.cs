using CsCheck;
using Grid.Client.Reading;
using Grid.Numerics.Algebra;
using Grid.Numerics.Curves;
using Grid.Numerics.Evaluation;
using Grid.Numerics.Forecasting;
using Grid.Numerics.Joint;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;
using Grid.Tests.Forecasts;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Grid.Tests.Joint;

public sealed class JointLawTests
{
    private static readonly double[] Horizons = [0.5, 1, 4, 12];

    /// <summary>A draw is linear in its inputs, so unit inputs give its loadings, and those its covariances.</summary>
    [Fact]
    public void Draws_have_the_correlations_of_the_plain_formula_and_a_direction_is_their_transpose() =>
        Gen.Int[0, 1000].Holds(
            seed =>
            {
                var (yields, random) = (WithHoles(seed), new Random(seed));
                int[] held = [.. Enumerable.Range(0, 20).OrderBy(_ => random.Next()).Take(random.Next(4))];
                var copula = new Copula(Horizons, new CurveMoves(yields).At(yields.Last, yields.Maturities), held);
                var inputs = Matrix<double>.Build.DenseIdentity(copula.Inputs).ToRowArrays();
                var loadings = Matrix<double>.Build.DenseOfRowArrays(copula.Draw(inputs));
                var plain = Matrix<double>.Build.Dense(20, 20, copula.Correlation);
                if (held.Length > 0)
                {
                    var withHeld = Matrix<double>.Build.DenseOfColumnVectors(held.Select(cell => plain.Column(cell)));
                    var among = Matrix<double>.Build.DenseOfRowVectors(held.Select(cell => withHeld.Row(cell)));
                    plain -= withHeld * among.Solve(withHeld.Transpose());
                }

                var remaining = Matrix<double>.Build.DenseOfDiagonalArray(copula.Remaining);
                Assert.InRange((remaining * loadings.TransposeAndMultiply(loadings) * remaining - plain).InfinityNorm(), 0, 1e-5);
                Assert.All(Enumerable.Range(0, 20).Except(held), cell => Assert.Equal(1, loadings.Row(cell).L2Norm(), 1e-6));

                var weights = Vector<double>.Build.Dense(20, _ => random.NextDouble() - 0.5);
                Assert.Equal((weights * loadings).ToArray(), copula.Direction(weights.ToArray()), (a, b) => Math.Abs(a - b) < 1e-9);
            },
            cases: 30
        );

    [Fact]
    public void Correlations_are_those_of_the_changes_and_see_nothing_after_the_origin() =>
        Gen.Int[0, 1000].Holds(
            seed =>
            {
                var (yields, origin) = (WithHoles(seed), Month.Of(1998, 1));
                var whole = new CurveMoves(yields).At(origin, [3, 42, 120]);
                var cut = new CurveMoves(yields.Slice(new(yields.First, origin))).At(origin, [3, 42, 120]);
                Assert.Equal(whole.Monthly, cut.Monthly);
                Assert.Equal(whole.Lasting, cut.Lasting);

                // The walk's shortest and longest yields have a correlation of 0.73.
                Assert.InRange(Dense.Dot(whole.Monthly[0], whole.Monthly[2]), 0.4, 0.92);
            },
            cases: 20
        );

    [Fact]
    public void A_maturity_that_has_just_started_moves_with_its_neighbours_but_not_as_one()
    {
        var yields = Backtests.Walk(4, 120).Map((t, i, yield) => i == 4 && t < 118 ? double.NaN : yield);
        var loadings = new CurveMoves(yields).At(yields.Last, [60, 120]).Monthly;
        Assert.InRange(Dense.Dot(loadings[0], loadings[1]), 0.9, 0.99);
    }

    [Fact]
    public void Hundreds_of_maturities_and_a_curve_that_stands_still_have_a_law()
    {
        double[] maturities = [.. Enumerable.Range(1, 400).Select(step => 3 + step / 4.0)];
        var dense = YieldInterpolation.At(Backtests.Walk(1, 100), maturities);
        Assert.All([dense, dense.Map((_, _, _) => 2)], yields =>
        {
            var across = new CurveMoves(yields).At(yields.Last, maturities);
            Assert.All(across.Monthly.Concat(across.Lasting), loadings => Assert.Equal(1, Dense.Dot(loadings, loadings), 1e-9));
        });
    }

    [Theory]
    [InlineData("10Y - 2Y", true, null)]
    [InlineData("10Y - 2Y", true, 4.0)]
    [InlineData("mean(2Y)", false, 4.0)]
    [InlineData("par(10Y) - 5Y5Y", true, 4.0)]
    [InlineData("mean(2*5Y - 2Y - par(9Y, 1))", true, null)]
    public void The_law_of_a_quantity_is_that_of_plain_draws(string expression, bool fatTails, double? floor)
    {
        var (history, law) = Flat(fatTails, floor);
        var quantity = QuantityText.Parse(expression, cause => new FormatException(cause));
        var own = new YieldLaw(history.Forecast(law, quantity, 6)!, 0);
        var paths = new YieldPaths(law, history.NodesAt(law.Origin), 6, [quantity]);
        double[] draws = [.. paths.All(1).Take(40_000).Select(path => path[5][5])];
        foreach (var level in new[] { 50.0, 90, 98 })
        {
            var (lower, upper) = own.Band(level);
            var share = (100 - level) / 200;
            var allowed = 0.001 + 0.04 * Math.Sqrt(share);
            Assert.InRange(share, draws.Average(x => x < lower - 1e-9 ? 1 : 0) - allowed, draws.Average(x => x <= lower ? 1 : 0) + allowed);
            Assert.Equal(share, draws.Average(x => x > upper ? 1 : 0), allowed);
        }

        var value = draws.Quantile(0.7);
        Assert.Equal(0.7, own.Probability(value, above: false), 0.02);
        Assert.Equal(0.3, own.Probability(value, above: true), 0.02);
    }

    [Fact]
    public void Integration_gives_the_closed_form_of_a_sum_whose_floor_hardly_matters()
    {
        var slope = QuantityText.Parse("10Y - 2Y", cause => new FormatException(cause));
        var ((history, free), (_, floored)) = (Flat(true, null), Flat(true, 5 - 7.9 * 0.3));
        var (closed, integrated) = (history.Forecast(free, slope, 1)!, history.Forecast(floored, slope, 1)!);
        Assert.True(closed.Sampled is null && integrated.Sampled is not null);
        Assert.All([1, 50, 68, 90, 99], level =>
            Assert.Equal(new YieldLaw(closed, 0).Band(level).Upper, new YieldLaw(integrated, 0).Band(level).Upper, 1e-4)
        );
        Assert.Equal(new YieldLaw(closed, 0).Crps(0.1), new YieldLaw(integrated, 0).Crps(0.1), 2e-4);
    }

    [Fact]
    public void Probabilities_are_strict_at_a_floor_and_invert_the_bands()
    {
        var law = new YieldLaw(new([0.5], [1]) { Law = new(true, 0) }, 0);
        Assert.Equal(0, law.Probability(0, above: false));
        Assert.Equal(UnitLaw.Fat.Below(0.5), law.Probability(0, above: true), 1e-12);
        Assert.Equal(0.05, law.Probability(law.Band(90).Upper, above: true), 1e-9);
        var given = new YieldLaw(new([1], null) { Given = [new(80, [0], [4])] }, 0);
        Assert.Equal(0.1, given.Probability(0, above: false), 1e-9);
        Assert.Equal(0.1, given.Probability(4, above: true), 1e-9);
        Assert.Equal(4 + 10 * 1.5, given.IntervalScore(80, 5.5), 1e-9);
    }

    /// <summary>Normal tails, for which holding a path is plain conditioning.</summary>
    [Fact]
    public void A_scenario_is_the_law_of_the_draws_that_come_near_its_path()
    {
        var (history, law) = Flat(false, null);
        var paths = new YieldPaths(law, history.NodesAt(law.Origin), 6, []).All(2).Take(150_000);
        double[] draws = [.. paths.Where(path => Math.Abs(path[2][0] - 5.5) < 0.03).Select(path => path[5][4])];
        var curve = ScenarioOutcome.Of("M", law, [new(3, 3, 5.5)], [120], [6]).Series[0].Curves[0]!;
        Assert.Equal(draws.Mean(), curve.Yields[0], 4 * curve.Deviations![0] / Math.Sqrt(draws.Length));
        Assert.Equal(1, draws.StandardDeviation() / curve.Deviations[0], 0.05);
    }

    [Fact]
    public void Discounting_side_by_side_equals_discounting_one_curve_at_a_time() =>
        Gen.Select(Gen.Int[0, 1000], Gen.Enum<Compounding>()).Holds(
            (seed, compounding) =>
            {
                var yields = Backtests.Walk(seed, 11);
                var nodes = new CurveHistory(yields, yields, new(false, compounding)).NodesAt(yields.Last);
                var bond = Portfolio.Of(Portfolio.Bond(1 + seed % 150 + 0.3, 5, 100, 2));
                double[] each = [.. yields.Period.Months().Select(month => bond.On(CurveSet.Of(nodes, yields.Row(month).ToArray()))[0])];
                Assert.Equal(each, bond.On(new(nodes, yields.Months, yields.Column)), (a, b) => Math.Abs(a - b) < 1e-10);
                Assert.Equal(each, bond.OnWholeMonths().On(new(nodes, yields.Months, yields.Column)), (a, b) => Math.Abs(a / b - 1) < 5e-5);
            },
            cases: 30
        );

    /// <summary>Where every coupon date has a quote, no interpolation can part the two.</summary>
    [Fact]
    public void Stripping_par_yields_side_by_side_equals_the_readers_conversion()
    {
        var par = YieldInterpolation.At(Backtests.Walk(2, 9), [.. Enumerable.Range(1, 20).Select(half => 6.0 * half)]);
        var curves = new CurveSet(new CurveHistory(par, par, new(true, Compounding.Semiannual)).NodesAt(par.Last), par.Months, par.Column);
        var plain = par.Period.Months().Select(month => ParYields.ToZeroCoupon(par.Maturities, par.Row(month).ToArray(), 2)[13]);
        Assert.Equal(plain, curves.Rates(84), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    private static YieldPanel WithHoles(int seed)
    {
        var random = new Random(seed);
        double Spoilt(int t, int i, double yield) =>
            random.NextDouble() < 0.05 || (i == 2 && t < 100) ? double.NaN : yield + (random.Next(200) == 0 ? 30 : 0);
        return Backtests.Walk(seed, 120).Map(Spoilt);
    }

    /// <summary>A forecast of 5% with a monthly deviation of 0.3, on the correlations of a made-up panel.</summary>
    private static (CurveHistory History, JointLaw Law) Flat(bool fatTails, double? floor)
    {
        var yields = Backtests.Walk(3, 120);
        var history = new CurveHistory(yields, yields, new());
        CurveForecast Curve(double horizon) =>
            new([5, 5, 5, 5, 5], [.. Enumerable.Repeat(0.3 * Math.Sqrt(horizon), 5)]) { Law = new(fatTails, floor) };
        return (history, history.LawFrom(yields.Last, Curve));
    }
}
