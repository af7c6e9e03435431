using System.Text;
using Grid.Client.Reading.Forecasts;
using Grid.Grains.Contracts;
using Grid.Numerics.Models;
using Grid.Numerics.Panels;

namespace Grid.Tests.Reading;

public sealed class ForecastLayoutTests
{
    [Theory]
    [InlineData("origin,horizon,maturity,forecast\n2020-01,12,120,2.5\n")]
    [InlineData("# Exported: 2024-05-01\norigin,horizon,maturity,forecast\n202001,12,120,2.5\n")]
    [InlineData("My model\n\nMaturity;Origin;Forecast;Horizon\n;;%;\n10Y;31.01.2020;2,5;1 year\nMade up\n")]
    public void Every_layout_gives_the_same_forecast_also_from_an_archive(string text) =>
        Assert.All([Encoding.UTF8.GetBytes(text), Archives.Gzip(Encoding.UTF8.GetBytes(text))], bytes =>
        {
            var curve = Assert.Single(ForecastFile.Read(new("mine.csv", bytes), new(), []).Curves);
            Assert.Equal((Month.Of(2020, 1), 12), (curve.Origin, curve.Horizon));
            Assert.Equal([120, 2.5], Assert.Single(curve.Rows));
        });

    [Theory]
    [InlineData("lower_0.9;upper_0.9", "band of 0.9%. Give the percentage that it holds: lower_90 and upper_90")]
    [InlineData("Lower 0,95;Upper 0,95", "lower_95 and upper_95")]
    [InlineData("lower_.68;upper_.68", "lower_68 and upper_68")]
    [InlineData("lower.0.9545;upper.0.9545", "lower_95.45 and upper_95.45")]
    [InlineData("lower_0.05;upper_0.05", "chance of a miss, write lower_95 and upper_95")]
    [InlineData("lower_5;upper_95", "quantiles. Head both by the percentage between them: lower_90 and upper_90")]
    [InlineData("upper_97.5%;lower_2.5%", "between them: lower_95 and upper_95")]
    [InlineData("lower_0.05;upper_0.95", "between them: lower_90 and upper_90")]
    [InlineData("lower_0.5;upper_99.5", "between them: lower_99 and upper_99")]
    [InlineData("lower_05;lower_25;upper_75;upper_95", "between them: lower_90 and upper_90")]
    [InlineData("lower_10;upper_95", "no column 'upper_10' beside 'lower_10'")]
    [InlineData("upper_90", "no column 'lower_90'")]
    [InlineData("lower_90;upper_90;upper_90.0", "is there twice")]
    [InlineData("lower_0;upper_0", "from 1 to below 100")]
    [InlineData("lower_9500;upper_9500", "from 1 to below 100")]
    public void A_band_that_is_not_headed_by_its_percentage_is_refused_with_the_headings_to_use(string headings, string remedy)
    {
        var message = Assert.Throws<RefusedException>(() => WithBands(headings, [])).Message;
        Assert.StartsWith("mine.csv, line 2: ", message);
        Assert.Contains(remedy, message);
    }

    [Theory]
    [InlineData("lower_90;upper_90", 90)]
    [InlineData("Lower 90%;Upper 90%", 90)]
    [InlineData("lower.90;upper90.0", 90)]
    [InlineData("lower-1;upper-1", 1)]
    public void A_percentage_may_be_spelt_in_several_ways(string headings, double level)
    {
        var notes = new List<string>();
        Assert.Equal([level], WithBands(headings, notes).Levels);
        Assert.Empty(notes);
    }

    [Theory]
    [InlineData("lower;upper")]
    [InlineData("yhat_lower;yhat_upper")]
    [InlineData("Lo 80;Hi 80")]
    [InlineData("q05;q95")]
    public void Bands_under_the_names_of_other_programs_are_not_dropped_in_silence(string headings)
    {
        var notes = new List<string>();
        Assert.Empty(WithBands(headings, notes).Levels);
        Assert.Contains($"left out '{headings.Replace(";", "', '")}'", Assert.Single(notes));
    }

    [Fact]
    public async Task A_run_refuses_a_band_that_is_given_as_a_fraction()
    {
        using var workspace = new Workspace();
        var outcome = await workspace.GridAsync("run", Repository.PathOf("tests", "Cases", "band-as-fraction", "study.toml"));
        Assert.Equal(2, outcome.Code);
        Assert.Matches("mine.csv, line 1: .*lower_90 and upper_90", outcome.Error);
    }

    private static SuppliedForecasts WithBands(string headings, List<string> notes)
    {
        var ends = string.Join(';', headings.Split(';').Select((_, index) => 2 + index));
        var text = $"My model\norigin;horizon;maturity;forecast;{headings}\n2020-01;12;120;2.5;{ends}\n";
        return ForecastFile.Read(new("mine.csv", Encoding.UTF8.GetBytes(text)), new(), notes);
    }
}
