using System.Text;
using CsCheck;
using Grid.Client.Reading;
using Grid.Client.Reading.Cells;
using Grid.Client.Reading.Yields;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;

namespace Grid.Tests.Reading;

/// <summary>No later row of a file changes an earlier month's yield.</summary>
public sealed class HindsightTests
{
    [Fact]
    public void A_file_that_is_cut_at_a_month_reads_as_the_whole_file_does_up_to_that_month()
    {
        var compared = 0;
        Gen.Int.Holds(
            seed =>
            {
                var random = Draws.Stream(seed);
                var file = new UntidyFile(random);
                var options = ReadOption.Fill<ReadOptions>(option => Draw(option, random));
                var selection = new YieldSelection
                {
                    From = random.Next(4) == 0 ? UntidyFile.First + 2 : null,
                    Maturities = options.Interpolate == true && random.Next(2) == 0 ? [3, 18, 60] : null,
                };
                var whole = Cells(file.Text(file.Last), options, selection);
                foreach (var end in Enumerable.Range(0, 4).Select(_ => file.Last - random.Next(1, file.Months - 2)))
                {
                    // With an early day, the last quotes of a calendar month may stand for the next.
                    if (whole is not null && Cells(file.Text(end), options, selection)?.Where(cell => cell.Month <= end) is { } cut)
                    {
                        Assert.Equal(cut, whole.Where(cell => cell.Month <= end));
                        Assert.Equal(cut, Cells(file.Text(file.Last), options, selection with { To = end }));
                        compared++;
                    }
                }
            },
            cases: 400
        );
        Assert.InRange(compared, 1300, 1600);
    }

    [Fact]
    public async Task A_zero_at_the_origin_gives_one_forecast_whatever_follows()
    {
        using var workspace = new Workspace();
        var folder = Repository.PathOf("tests", "Cases", "zero-judged-by-later-months");
        var forecasts = new List<string>();
        foreach (var file in Directory.GetFiles(folder, "*.csv"))
        {
            string[] options = ["--yields", file, "--to", "2003-12", "--horizon", "1", "--at", "3", "--format", "csv"];
            forecasts.Add((await workspace.GridAsync(["forecast", Path.Combine(folder, "study.toml"), .. options])).Text);
        }

        Assert.Equal([forecasts[0], forecasts[0], forecasts[0]], forecasts);
    }

    [Theory]
    [InlineData("3M LIBOR", "3M")]
    [InlineData("3M", "3M zero-coupon")]
    public void A_series_of_a_long_table_cannot_displace_another_from_before_its_first_row(string early, string late)
    {
        string Rows(int month, params string[] labels) => string.Concat(labels.Select(label => $"2020-0{month},{label},2.{month}\n"));
        InputFile File(string first) =>
            new("y.csv", Encoding.UTF8.GetBytes($"date,maturity,yield\n{first}{Rows(2, early, late, "5Y")}{Rows(3, early, late, "5Y")}"));
        Assert.Equal([3, 60], YieldReader.Read([File(Rows(1, early, late, "5Y"))], new(), new(), []).Panel.Maturities);
        var refusal = Assert.Throws<RefusedException>(() => YieldReader.Read([File(Rows(1, early, "5Y"))], new(), new(), []));
        Assert.Matches("line 2: in 2020-01 .* starts later.*--columns", refusal.Message);
    }

    /// <summary>Any option that needs no text, so that a new one is tried too. The units may rest on the whole file.</summary>
    private static object? Draw(ReadOption option, Random random) =>
        option switch
        {
            { Key: "units" } => YieldUnits.Percent,
            { Key: "parameters" or "decimal_mark" } => null,

            // They change no yield, and are refused among daily quotes or beside par_coupons.
            { Key: "quotes" or "kind" } => null,
            _ when random.Next(2) == 0 => null,
            { Form: OptionForm.Flag } => true,
            { Form: OptionForm.Choice } => option.Choice(option.Choices[random.Next(option.Choices.Length)]),
            { Form: OptionForm.Integer } => random.Next(option.Declared.Least, option.Declared.Most + 1),
            _ => null,
        };

    /// <summary>Null if the file is refused.</summary>
    private static (Month Month, double Maturity, double Yield)[]? Cells(string text, ReadOptions options, YieldSelection sample)
    {
        try
        {
            var panel = YieldReader.Read([new("y.csv", Encoding.UTF8.GetBytes(text))], options, sample, []).Panel;
            return
            [
                .. from month in panel.Period.Months()
                from column in panel.Maturities.Index()
                where !double.IsNaN(panel.At(month, column.Index))
                select (month, column.Item, panel.At(month, column.Index)),
            ];
        }
        catch (RefusedException)
        {
            return null;
        }
    }
}
