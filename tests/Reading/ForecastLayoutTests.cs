using System.Text;
using Grid.Client.Reading.Forecasts;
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
}
