using System.Text;
using CsCheck;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Grains.Storage;
using Grid.Numerics.Panels;

namespace Grid.Tests.Reading;

public sealed class ExactPanelTests
{
    private static readonly double[] Awkward = [0, -0.0, -99, 9999, 1e-17, 0.97, 0.1 + 0.2, double.NaN];

    private static readonly Gen<double> Values = Gen.OneOf(Gen.Double[-1, 1], Gen.Int[0, Awkward.Length - 1].Select(at => Awkward[at]));

    [Fact]
    public void Yields_that_a_reader_would_round_rescale_or_drop_come_back_to_the_last_bit() =>
        Values.Array[12].Holds(
            values =>
            {
                double[] full = [1, 2, 3, 4];
                double[] all = [.. full, .. values, .. full.Select(_ => double.NaN), .. full];
                var panel = new YieldPanel(Month.Of(2000, 1), [0, 12.0 / 52, 2.99, 3], all);
                int Day(Month month) => panel.Row(month).ToArray().All(double.IsNaN) ? QuoteCalendar.LastDay : month.Number + 9;
                DateOnly[] dates = [.. panel.Period.Months().Select(month => QuoteCalendar.DayOf(month, Day(month)))];
                var read = YieldReader.Read([File(ExactPanel.Write(panel, dates, simulated: false))], new(), new(), []);
                Assert.Equal(Payload.Pack(panel), Payload.Pack(read.Panel));
                Assert.Equal(dates, read.Calendar.Dates);
            },
            cases: 50
        );

    [Fact]
    public void Macro_series_keep_their_names_codes_and_holes_and_no_name_is_a_formula()
    {
        string[] names = ["=1+1", "'quoted", "a, \"b\"; c", "2020-01", "7", "7", "年"];
        var series = names.Select((name, i) => new MacroSeries(name, i + 1, [double.NaN, Awkward[i + 1], double.NaN]));
        var macro = new MacroPanel(Month.Of(2000, 1), [.. series]);
        var text = ExactPanel.Write(macro, simulated: true);
        Assert.Contains(",'=1+1,", text);
        Assert.True(ExactPanel.IsSimulated(File(text)));
        Assert.Equal(Payload.Pack(macro), Payload.Pack(MacroReader.Read(File(text), new(), [])));
    }

    [Theory]
    [InlineData("month (exact yields),as_of,12,3|2020-01,2020-01-31,1,2", "line 1: the maturities must be rising")]
    [InlineData("month (exact yields);3|2020-01;1", "line 1: an exact panel has 1 to 400 series")]
    [InlineData("month (exact yields),as_of,3", "1 to 3000 months")]
    [InlineData("month (exact yields),as_of,3|2020-01,2020-01-31,", "are empty")]
    [InlineData("month (exact yields),as_of,3|2020-01,2020-01-31,1|2020-03,2020-03-31,1", "line 3: an exact panel has every month in turn")]
    [InlineData("month (exact yields),as_of,3|2020-01,2020-01-31,1,2", "line 2: the row has 4 cells")]
    [InlineData("month (exact yields),as_of,3|2020-01,2020-01-31,x", "line 2: 'x' is not a number")]
    [InlineData("month (exact yields),3,6|2020-01,1,1", "line 2: under 'as_of', '1' is no day")]
    [InlineData("month (exact macro series),A|transform,9|2020-01,1", "line 2: this row must hold 'transform'")]
    [InlineData("month (exact macro series),A|2019-12,1|2020-01,1", "line 2: this row must hold 'transform'")]
    public void A_damaged_panel_is_refused_with_its_line(string lines, string cause)
    {
        var file = File(lines.Replace('|', '\n'));
        object Read() => ExactPanel.HoldsMacro(file) ? ExactPanel.ReadMacro(file) : ExactPanel.ReadYields(file);
        Assert.Contains(cause, Assert.Throws<RefusedException>(Read).Message);
    }

    private static InputFile File(string text) => new("panel.csv", Encoding.UTF8.GetBytes(text));
}
