using System.Globalization;
using System.Text;
using CsCheck;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Tests.Reading;

/// <summary>Which quote stands for a month, and what becomes of a month that has not ended.</summary>
public sealed class SamplingTests
{
    private static readonly DailyFile Daily = new(1, new(2001, 12, 31), "2Y", "10Y");

    [Fact]
    public void Each_month_takes_its_last_quote_up_to_the_day_and_none_is_unfinished() =>
        Gen.Select(Gen.Int[1, 31], Gen.Int[0, 70], Gen.Bool).Holds(
            drawn =>
            {
                var (day, cut, isWeekly) = drawn;
                var last = new DateOnly(2001, 12, 31).AddDays(-cut);
                bool IsKept(DateOnly date) => date <= last && (!isWeekly || date.DayOfWeek == DayOfWeek.Friday);
                var reading = Read(UnfinishedMonth.Keep, new() { Day = day }, null, Daily.Csv(IsKept));
                foreach (var month in reading.Panel.Period.Months())
                {
                    var quote = Daily.Rows.Last(row => IsKept(row.Key) && row.Key <= QuoteCalendar.DayOf(month, day));
                    Assert.Equal(quote.Value, reading.Panel.Row(month).ToArray());
                    Assert.Equal(quote.Key, reading.Calendar.AsOf(month));
                }

                Assert.InRange(QuoteCalendar.DayOf(reading.Panel.Last, day).DayNumber - reading.Calendar.Dates[^1].DayNumber, 0, 6);
                Assert.True(QuoteCalendar.DayOf(reading.Panel.Last + 1, day) > last);
            },
            cases: 200
        );

    /// <summary>2001-11-30 is a Friday, and two holidays may close a month.</summary>
    [Theory]
    [InlineData("2001-11-09", "Keep", "2001-11-09", null)]
    [InlineData("2001-11-09", "Drop", "2001-10-31", null)]
    [InlineData("2001-11-09", "SetsTheDay", "2001-11-09", 9)]
    [InlineData("2001-11-11", "SetsTheDay", "2001-11-09", 9)]
    [InlineData("2001-11-27", "SetsTheDay", "2001-11-27", 27)]
    [InlineData("2001-11-28", "SetsTheDay", "2001-11-28", null)]
    [InlineData("2001-11-28", "Drop", "2001-11-28", null)]
    public void A_file_that_ends_on_a_day_reads_as_one_that_is_cut_there(string end, string unfinished, string asOf, int? day)
    {
        var (date, rule) = (DateOnly.Parse(end, CultureInfo.InvariantCulture), Enum.Parse<UnfinishedMonth>(unfinished));
        var (ending, cut) = (Read(rule, new(), null, Daily.Csv(row => row <= date)), Read(rule, new(), SampleEnd.Parse(end), Daily.Csv()));
        Assert.Equal(ending.Panel.Values.ToArray(), cut.Panel.Values.ToArray());
        Assert.All([ending, cut], reading => Assert.Equal((asOf, day), ($"{reading.Calendar.Dates[^1]:O}", reading.Calendar.Day)));
    }

    [Fact]
    public void An_early_last_row_among_month_ends_is_left_out_and_monthly_rows_have_no_other_day()
    {
        var monthEnds = Daily.Rows.Keys.GroupBy(QuoteCalendar.MonthOf).Select(month => month.Last()).SkipLast(1).ToHashSet();
        var text = Daily.Csv(date => monthEnds.Contains(date) || date == new DateOnly(2001, 12, 10));
        var reading = Read(UnfinishedMonth.SetsTheDay, new(), null, text);
        Assert.Equal(Month.Of(2001, 11), reading.Panel.Last);
        Assert.Contains("2001-12-10, so it is left out", reading.Remark);
        var refusal = Assert.Throws<RefusedException>(() => Read(default, new() { Day = 10 }, null, text));
        Assert.Contains("needs daily or weekly", refusal.Message);

        var secondMondays = Daily.Csv(date => date.DayOfWeek == DayOfWeek.Monday && date.Day is > 7 and < 15);
        var midMonth = Read(UnfinishedMonth.Drop, new(), null, secondMondays);
        Assert.Equal(new DateOnly(2002, 1, 10), midMonth.Calendar.Target(midMonth.Panel.Last, 1));
    }

    [Fact]
    public void A_daily_file_goes_on_where_another_stops_and_a_monthly_history_is_known_only_after_its_month()
    {
        var (early, late) = (new DateOnly(2001, 12, 5), new DateOnly(2001, 12, 14));
        var joined = Read(UnfinishedMonth.SetsTheDay, new(), null, Daily.Csv(date => date <= early), Daily.Csv(date => date <= late));
        Assert.Equal(Daily.Rows[late], joined.Panel.Row(Month.Of(2001, 12)).ToArray());

        const string History = "date,2Y,10Y\n2001-07-01,1,2\n2001-08-01,3,4\n";
        var recent = Daily.Csv(date => date >= new DateOnly(2001, 9, 20) && date <= late);
        var mixed = Read(UnfinishedMonth.SetsTheDay, new(), null, recent, History);
        Assert.Equal([3, 4], mixed.Panel.Row(Month.Of(2001, 9)).ToArray());
    }

    [Fact]
    public void A_series_that_ends_with_a_month_does_not_reach_into_the_next()
    {
        var lines = Daily.Rows.Select(row => DailyFile.Line(row.Key, row.Key.Year == 2000 ? row.Value : row.Value[..1]));
        var reading = Read(default, new() { Day = 20 }, null, "date,2Y,10Y\n" + string.Concat(lines));
        Assert.Equal(double.NaN, reading.Panel.At(Month.Of(2001, 1), 1));
        Assert.Empty(reading.Suspects);
    }

    [Theory]
    [InlineData("GS10", "2.5", true)]
    [InlineData("GS3M", "2.5", true)]
    [InlineData("TB3MS", "2.5", true)]
    [InlineData("RIFLGFCY10_N.M", "2.5", true)]
    [InlineData("10Y (monthly average)", "2.5", true)]
    [InlineData("DGS10", "2.5234782609", true)]
    [InlineData("DGS10", "2.52", false)]
    [InlineData("10Y (end of month)", "2.5234782609", false)]
    public void Averages_are_recognised_by_codes_and_titles_unless_the_user_says_otherwise(string label, string value, bool isAveraged)
    {
        var text = $"date,{label}\n2001-01-01,{value}\n2001-02-01,{value}\n2001-03-01,{value}\n";
        Assert.Equal(isAveraged, Read(default, new(), null, text).Calendar.Averages);
        var opposite = isAveraged ? QuoteKind.Point : QuoteKind.MonthlyAverage;
        Assert.NotEqual(isAveraged, Read(default, new() { Quotes = opposite }, null, text).Calendar.Averages);
    }

    private static YieldReading Read(UnfinishedMonth unfinished, ReadOptions options, SampleEnd? end, params string[] files) =>
        YieldReader.Read(
            files.Select(text => new InputFile("y.csv", Encoding.UTF8.GetBytes(text))),
            options with { Units = YieldUnits.Percent },
            new() { To = end },
            [],
            unfinished
        );
}
