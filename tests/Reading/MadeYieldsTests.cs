using System.Text;
using CsCheck;
using Grid.Client.Reading;
using Grid.Client.Reading.Yields;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Curves;
using Grid.Numerics.Panels;

namespace Grid.Tests.Reading;

/// <summary>Yields that are made from parameters, from other maturities, or from par yields.</summary>
public sealed class MadeYieldsTests
{
    private static readonly double[] Treasury = [1, 3, 6, 12, 24, 36, 60, 84, 120, 240, 360];

    private static readonly Gen<double[]> Curves = Gen.Select(
        Gen.Double[2, 10],
        Gen.Double[-4, 2],
        Gen.Double[-4, 4],
        Gen.Double[-3, 3],
        Gen.Double[0.7, 3],
        Gen.Double[5, 12],
        (level, slope, hump, lateHump, tau1, tau2) => new[] { level, slope, hump, lateHump, tau1, tau2 }
    );

    [Theory]
    [InlineData("Date,BETA0,BETA1,BETA2,BETA3,TAU1,TAU2\n2020-01-30,9,9,9,9,9,9\n2020-01-31,4,-2,1,3,2,10\n", 3)]
    [InlineData("Date,tau_2,tau_1,beta_1,beta_2,beta_3,beta_4\n2020-01-30,10,2,4,-2,1,3\n2020-01-31,10,NA,9,9,9,9\n", 3)]
    [InlineData("Date,BETA0,BETA1,BETA2,BETA3,SVENY01,TAU1,TAU2\n2020-01-31,4,-2,1,0,2.6,2,-999.99\n", 0)]
    [InlineData("Date,b0,b1,b2,t1\n2020-01-31,0.04,-0.02,0.01,2\n", 0)]
    public void Parameters_give_the_curve_at_any_maturity(string text, double lateHump)
    {
        var yields = Read(text, new(), 1, 42.5, 120);
        Assert.Equal([1, 42.5, 120], yields.Maturities);
        Assert.All(yields.Maturities, (months, at) => Assert.Equal(Svensson([4, -2, 1, lateHump, 2, 10], months), yields[0, at], 1e-9));
    }

    [Fact]
    public void A_lambda_needs_its_unit()
    {
        const string Text = "date,beta1,beta2,beta3,lambda\n2020-01,4,-2,1,0.05\n";
        Assert.Contains("--maturity-units months", Assert.Throws<RefusedException>(() => Read(Text, new(), 60)).Message);
        Assert.Equal(Svensson([4, -2, 1, 0, 20 / 12.0, 1], 60), Read(Text, new() { MaturityUnits = MaturityUnits.Months }, 60)[0, 0], 1e-9);
    }

    [Fact]
    public void Interpolation_keeps_the_quotes_and_follows_the_curve_between_them() =>
        Curves.Holds(
            curve =>
            {
                double[] grid = [.. Enumerable.Range(1, 120)];
                var yields = Read(Row(Treasury, months => Svensson(curve, months)), new() { Interpolate = true }, grid);
                Assert.All(grid, (months, at) =>
                    Assert.Equal(Svensson(curve, months), yields[0, at], Treasury.Contains(months) ? 1e-9 : 0.01)
                );
            },
            cases: 100
        );

    [Fact]
    public void Interpolation_does_not_reach_far_beyond_the_quotes() =>
        Assert.Equal([1, 120], Read(Row([12, 24, 60, 108], _ => 3), new() { Interpolate = true }, 1, 120, 240).Maturities);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Par_yields_of_a_known_zero_curve_give_it_back_within_a_basis_point(int coupons) =>
        Curves.Holds(
            curve =>
            {
                double Price(double months) => Math.Exp(-Svensson(curve, months) * months / 1200);
                double Par(double months)
                {
                    var annuity = 0.0;
                    for (var date = months; date > 0; date -= 12 / coupons)
                    {
                        annuity += Math.Min(date / 12, 1.0 / coupons) * Price(date);
                    }

                    return 100 * (1 - Price(months)) / annuity;
                }

                var continuous = Read(Row(Treasury, Par), new() { ParCoupons = coupons });
                Assert.All(Treasury, (months, at) => Assert.Equal(Svensson(curve, months), continuous[0, at], 0.01));
                var annual = Read(Row(Treasury, Par), new() { ParCoupons = coupons, Compounding = Compounding.Annual });
                Assert.Equal(100 * (Math.Pow(Price(60), -0.2) - 1), annual[0, 6], 0.01);
            },
            cases: 100
        );

    [Fact]
    public void A_study_lists_maturities_by_ranges()
    {
        static double[]? Maturities(string value) =>
            StudyReader.Read("s", "s.toml", "", $"model = [{{ name = 'DNS' }}]\nyields.maturities = {value}").Selection.Maturities;
        Assert.Equal([1, 2, 3, 4.5, 12, 24, 36], Maturities("['1..3', 4.5, '12..40/12']")!);
        Assert.Equal(120, Maturities("'1..120'")!.Length);
        Assert.Contains("line 2", Assert.Throws<RefusedException>(() => Maturities("'12..1'")).Message);
    }

    private static double Svensson(double[] parameters, double months)
    {
        var (first, second) = (months / 12 / parameters[4], months / 12 / parameters[5]);
        static double Slope(double z) => (1 - Math.Exp(-z)) / z;
        return parameters[0]
            + parameters[1] * Slope(first)
            + parameters[2] * (Slope(first) - Math.Exp(-first))
            + parameters[3] * (Slope(second) - Math.Exp(-second));
    }

    private static string Row(double[] maturities, Func<double, double> yield) =>
        $"date (%),{string.Join(',', maturities.Select(months => $"{months}M"))}\n2020-01,{string.Join(',', maturities.Select(yield))}\n";

    private static YieldPanel Read(string text, ReadOptions options, params double[] maturities) =>
        YieldReader
            .Read([new("y.csv", Encoding.UTF8.GetBytes(text))], options, new() { Maturities = maturities is [] ? null : maturities }, [])
            .Panel;
}
