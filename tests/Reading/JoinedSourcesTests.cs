using Grid.Numerics.Panels;

namespace Grid.Tests.Reading;

/// <summary>What comes of putting a table together from several sources.</summary>
public sealed class JoinedSourcesTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(0, 0.01, "3M beside 6M")]
    [InlineData(3, 0.01, "2Y beside 1Y, 2Y beside 3Y")]
    [InlineData(7, 0.01, "10Y beside 7Y")]
    public async Task A_maturity_in_other_units_is_named_unless_it_is_left_out(int column, double scale, string pairs)
    {
        var file = _workspace.Write("mixed.csv", Samples.Csv(Samples.Yields(80).Map((_, i, yield) => i == column ? scale * yield : yield)));
        var outcome = await _workspace.GridAsync("forecast", file, "--models", "RW");
        Assert.All([outcome.Error, outcome.Text], said => Assert.Contains($"or less: {pairs}. Convert", said));
        var others = string.Join(',', Samples.Maturities.Where((_, i) => i != column));
        Assert.DoesNotContain("different units", (await _workspace.GridAsync("data", "show", file, "--maturities", others)).Error);
    }

    [Fact]
    public async Task A_yield_at_its_floor_is_in_no_other_units()
    {
        var floored = Samples.Yields(80).Map((t, i, yield) => i == 0 ? 0.01 + 0.002 * Math.Sin(t * t) : yield);
        var outcome = await _workspace.GridAsync("data", "show", _workspace.Write("floor.csv", Samples.Csv(floored)));
        Assert.Equal((0, false), (outcome.Code, outcome.Error.Contains("different units", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("date,maturity,yield,as_of", "yyyy-MM", "yyyy-MM-dd", 0, "1993-04-09")]
    [InlineData("Our yields\n\nDate,Maturity,Yield,As Of", "MMM yyyy", "dd.MM.yyyy", 0, "1993-04-09")]
    [InlineData("DATE,MATURITY,YIELD,AS_OF", "dd/MM/yyyy", "dd/MM/yyyy", 0, "1993-04-09")]
    [InlineData("date,maturity,yield,as_of", "yyyy-MM", "yyyy-MM-dd", 25, "1993-04-30")]
    public async Task Days_beside_months_date_the_quotes_unless_they_come_later(string top, string month, string day, int lag, string asOf)
    {
        var yields = Samples.Yields(40);
        var lines =
            from own in yields.Period.Months()
            let end = QuoteCalendar.DayOf(own, QuoteCalendar.LastDay)
            let quoted = (own == yields.Last ? QuoteCalendar.DayOf(own, 9) : end).AddDays(lag)
            from column in new[] { 0, 7 }
            select $"{end.ToString(month, null)},{yields.Maturities[column]},{yields.At(own, column)},{quoted.ToString(day, null)}";
        var file = _workspace.Write("long.csv", string.Join('\n', lines.Prepend(top)));
        Assert.Equal(asOf, (await _workspace.RowsAsync("data", "show", file))[^1]["as_of"]);
    }

    /// <summary>The rows end in 1996-08, whose first is a Thursday.</summary>
    [Theory]
    [InlineData("firsts", "1996-08-31", "1996-09-30")]
    [InlineData("first business days", "1996-08-01", "1996-09-01")]
    [InlineData("ends, and then a first", "1996-07-31", "1996-08-31")]
    public async Task A_row_on_the_first_is_of_that_day_if_the_rows_before_it_have_days(string rows, string asOf, string target)
    {
        var yields = Samples.Yields(80);
        DateOnly DateOf(Month month) =>
            rows switch
            {
                "first business days" =>
                    Enumerable.Range(1, 3).Select(day => QuoteCalendar.DayOf(month, day)).First(day => (int)day.DayOfWeek is >= 1 and <= 5),
                "ends, and then a first" when month < yields.Last => QuoteCalendar.DayOf(month, QuoteCalendar.LastDay),
                _ => QuoteCalendar.DayOf(month, 1),
            };
        var lines = yields.Period.Months().Select(month => $"{DateOf(month):O},{yields.At(month, 0)},{yields.At(month, 7)}");
        var file = _workspace.Write("monthly.csv", string.Join('\n', lines.Prepend("date,3M,10Y")));
        var outcome = await _workspace.GridAsync("forecast", file, "--horizon", "1", "--format", "csv");
        Assert.Equal((asOf, target), (outcome.Rows[0]["as_of"], outcome.Rows[0]["target_date"]));
        Assert.Matches($"The quotes of {asOf} are .* days old", outcome.Error);
    }
}
