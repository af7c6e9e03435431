using System.Text.RegularExpressions;

namespace Grid.Tests.Commands;

/// <summary>Output on a screen of a known size.</summary>
public sealed class ScreenTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(60)]
    [InlineData(80)]
    [InlineData(120)]
    public async Task Tables_and_notes_fit_the_width_and_lose_no_number(int width)
    {
        var study = _workspace.Write("s.toml", Samples.SmallStudy);
        await _workspace.GridAsync("run", study);
        string[][] commands =
        [
            ["table", "s"], ["table", "s", "--bands"], ["tests", "s"], ["fits", "s", "--models", "TVL"], ["weights", "s", "--summary"],
            ["forecasts", "s", "--models", "RW"], ["runs"], ["studies"], ["describe", study], ["fit", study, "--model", "DNS"],
            ["forecast", study, "--at", "3,24,60,120", "--levels", "50,68,95,99", "--since", "2001-06"],
        ];
        foreach (var command in commands)
        {
            _workspace.Screen = null;
            var piped = await _workspace.GridAsync(command);
            _workspace.Screen = (width, 24);
            var shown = await _workspace.GridAsync(command);
            Assert.All((shown.Text + shown.Error).Split('\n'), line => Assert.True(line.Length <= width, $"{command[0]}: {line}"));
            static IEnumerable<string> Numbers(string text) => Regex.Matches(text, @"-?\d+\.\d+").Select(number => number.Value).Distinct();
            Assert.Equal(Numbers(piped.Text).Order(), Numbers(shown.Text).Order());
        }
    }

    [Theory]
    [InlineData]
    [InlineData("--since", "2008-03-14")]
    [InlineData("--models", "DNS,ADAPTIVE,RW", "--on", "month-end,year-end")]
    public async Task At_80_by_24_the_forecast_is_on_the_screen_when_the_command_ends(params string[] options)
    {
        var yields = _workspace.Write("y.csv", new DailyFile(5, new(2008, 4, 9), "3M", "1Y", "2Y", "5Y", "10Y").Csv());
        await _workspace.GridAsync("init", yields, "--output", _workspace.PathOf("s.toml"));
        _workspace.Screen = (80, 24);
        var lines = (await _workspace.GridAsync(["forecast", _workspace.PathOf("s.toml"), .. options])).Text.Split('\n');
        Assert.Matches(@"(?s)Today's curve.*\ndate +ahead +3M .* 10Y\n2008-04-09 +today.*\[", string.Join('\n', lines[^24..]));
    }
}
