using System.Text;
using CsCheck;
using Grid.Client.Reading;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Reading;

/// <summary>Prices, placeholders, and wild and stale quotes.</summary>
public sealed class ValueTests
{
    private static readonly YieldPanel Yields = Samples.Yields(60).Map((_, _, yield) => Math.Round(yield, 3));
    private static readonly ReadOptions Removing = new() { SuspectQuotes = Treatment.Missing };

    [Theory]
    [InlineData("1M,3M,1Y", "0,3.2,3.4|0,3.3,3.5|3.1,3.3,3.5", 2)]
    [InlineData("1M,3M,1Y", "3.1,3.2,3.4|0,0,0|3.1,3.3,3.5", 3)]
    [InlineData("1M,3M,1Y", "0,5.2,5.4|0.05,0.1,0.3|0.04,0.1,0.3", 1)]
    [InlineData("1M,2M,3M", "5.1,0,5.2|0.02,0,0.04|2.1,2.15,2.2", 2)]
    [InlineData("1M,3M,1Y", "0.02,0.03,0.2|0,0,0.25|0,0.01,0.3", 0)]
    [InlineData("3M,5Y,10Y", "0.08,1.5,2.2|0,1.4,2.1|0,1.4,2.1", 0)]
    [InlineData("3M,5Y,10Y", "1.3,0.9,1.1|0,0.6,0.7|0.1,0.6,0.7", 0)]
    [InlineData("2Y,10Y,30Y", "-0.6,0.1,0.9|-0.7,0,0.8|-0.7,0,0.8", 0)]
    [InlineData("1M,3M,1Y", "0,5.2,5.4|0,0.1,0.3|0,0.1,0.3|0,0.1,0.3|0,0.1,0.3|0,0.1,0.3|0.04,0.1,0.3|0,0.1,0.3", 6)]
    [InlineData("1M,3M,1Y", "5.1,5.2,5.4|0,5.2,5.4|0,0.1,0.3|0,0.1,0.3|0,0.1,0.3|0,0.1,0.3", 5)]
    [InlineData("1M,3M,1Y", "0.1,0.2,0.3|0,0.1,0.3|0,0.1,0.3|0,0.1,0.3|0,0.1,0.3|0,2.1,2.3|0,0.1,0.3", 1)]
    [InlineData("3M,5Y,10Y", "1.3,1.6,2.1|0,1.6,2.1|0.1,1.6,2.1", 1)]
    [InlineData("3M,5Y,10Y", "0,1.4,2.1|0,1.4,2.1|0.9,1.4,2.1", 2)]
    public void A_zero_is_missing_only_beside_ordinary_yields(string labels, string rows, int missing)
    {
        var text = $"date,{labels}\n{string.Join('\n', rows.Split('|').Select((row, t) => $"2020-0{t + 1},{row}"))}";
        Assert.Equal(missing, Read(text, new()).Panel.Values.Span.Count(double.NaN));
        Assert.Equal(0, Read(text, new() { Zeros = Treatment.Keep }).Panel.Values.Span.Count(double.NaN));
    }

    [Theory]
    [InlineData("date,1Y,5Y\n2020-01,0.97,0.84\n2020-02,0.971,0.85")]
    [InlineData("date,1Y,5Y\n2020-01,1.004,1.01\n2020-02,1.005,1.02")]
    [InlineData("date,10Y\n2020-01,131.5\n2020-02,132.25\n2020-03,131.75")]
    [InlineData("date,30Y price\n2020-01,35.5\n2020-02,36.25")]
    public void Prices_are_not_taken_for_yields(string text) =>
        Assert.Contains("--units prices", Assert.Throws<RefusedException>(() => Read(text, new())).Message);

    [Fact]
    public void A_slipped_point_or_sign_is_named_alone_and_the_key_makes_it_missing() =>
        Gen.Select(
                Gen.Int[14, Yields.Months - 1],
                Gen.Int[0, Yields.Maturities.Length - 1],
                Gen.Int[0, 3].Select(at => new[] { 10, 100, 0.1, -1 }[at])
            )
            .Holds(
                slip =>
                {
                    var (row, column, factor) = slip;
                    string With(double value) => Samples.Csv(Yields.Map((t, i, yield) => (t, i) == (row, column) ? value : yield));
                    var reading = Read(With(factor * Yields[row, column]), Removing);
                    Assert.Equal(2, reading.Suspects.Length);
                    Assert.Contains($"{Yields.First + row} at {Yields.Maturities[column]} months", reading.Suspects[0]);
                    Assert.Equal(Read(With(double.NaN), new()).Panel.Values.ToArray(), reading.Panel.Values.ToArray());
                },
                cases: 100
            );

    [Theory]
    [InlineData("17.1,53,17.3,17.2", "3 months is 53%")]
    [InlineData("-0.21,-0.2,-0.19,-22", "60 months is -22%")]
    public void A_gross_quote_needs_no_history_and_stays_unless_asked(string row, string words)
    {
        var reading = Read($"date,1M,3M,1Y,5Y\n2020-01,{row}", new());
        Assert.Contains(words, reading.Suspects[0]);
        Assert.DoesNotContain(double.NaN, reading.Panel.Values.ToArray());
    }

    [Fact]
    public void A_quote_that_is_weeks_old_or_never_moves_is_stale()
    {
        var daily = Read("date,2Y,10Y\n2020-03-02,1.6,2.1\n2020-03-30,1.1,\n2020-03-31,1.0,\n", new());
        Assert.Contains("120 months is 2.1%, a stale quote of 2020-03-02", daily.Suspects[0]);
        var rows = Enumerable.Range(1, 5).Select(t => $"2020-0{t},{2 + 0.2 * t},3.1,{4 + 0.2 * t}");
        Assert.Contains("frozen since 2020-01", Read($"date,2Y,5Y,10Y\n{string.Join('\n', rows)}", new()).Suspects[0]);
    }

    [Fact]
    public void A_maturity_that_returns_after_a_gap_is_compared_over_the_same_months()
    {
        var rows = Enumerable
            .Range(0, 30)
            .Select(t => (Month: Month.Of(2020, 1) + t, Level: t < 27 ? 3 + 0.01 * t : 5, IsQuoted: t is not (27 or 28)));
        var lines = rows.Select(row => $"{row.Month},{(row.IsQuoted ? row.Level : double.NaN)},{row.Level + 0.1},{row.Level + 0.2}");
        Assert.Empty(Read($"date,3M,6M,1Y\n{string.Join('\n', lines)}", new()).Suspects);
    }

    [Fact]
    public void No_later_yield_changes_a_verdict() =>
        Gen.Int.Holds(
            seed =>
            {
                var random = Draws.Stream(seed);
                var noisy = Yields.Map((_, _, yield) => yield + (random.Next(20) == 0 ? 3 * random.NextNormal() : 0));
                var seen = new Period(noisy.First, noisy.First + random.Next(20, 50));
                var (whole, cut) = (Read(Samples.Csv(noisy), Removing), Read(Samples.Csv(noisy.Slice(seen)), Removing));
                Assert.NotEmpty(whole.Suspects);
                Assert.Equal(cut.Panel.Values.ToArray(), whole.Panel.Slice(seen).Values.ToArray());
            },
            cases: 30
        );

    [Theory]
    [InlineData("UnsmFB_70-09.txt")]
    [InlineData("FBFitted.txt")]
    [InlineData("FRB_H15.csv")]
    public async Task October_1979_and_March_2020_are_no_faults(string file)
    {
        using var workspace = new Workspace();
        var outcome = await workspace.GridAsync("data", "show", Path.Combine(Needs.RealData(), file));
        Assert.Equal(0, outcome.Code);
        Assert.DoesNotMatch("wild|zeros", outcome.Error);
    }

    private static YieldReading Read(string text, ReadOptions options) =>
        YieldReader.Read([new("y.csv", Encoding.UTF8.GetBytes(text))], options, new(), []);
}
