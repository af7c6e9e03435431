namespace Grid.Tests.Commands;

/// <summary>A file of yields in place of a study.</summary>
public sealed class BareYieldsTests : IDisposable
{
    private readonly Workspace _workspace = new();
    private readonly string _yields;

    public BareYieldsTests() => _yields = _workspace.Write("mine.txt", Samples.Csv(Samples.Yields(100)));

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("forecast", "")]
    [InlineData("forecast", "--to 1996-06 --maturities 3,24,120")]
    [InlineData("run", "--quotes monthly-average")]
    [InlineData("run", "--par-coupons 2 --from 1991-01-01")]
    [InlineData("simulate", "--interpolate --maturities 3,18,120")]
    [InlineData("describe", "")]
    public async Task It_gets_the_study_that_init_writes(string command, string reading)
    {
        var (study, options) = (_workspace.PathOf("study.toml"), reading.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        _ = (await _workspace.GridAsync(["init", _yields, "--output", study, .. options])).Text;
        var expected = await _workspace.GridAsync(command, study, "--format", "csv");
        Assert.Equal(expected.Text, (await _workspace.GridAsync([command, _yields, "--format", "csv", .. options])).Text);
    }

    [Fact]
    public async Task What_the_unseen_study_leaves_out_is_said()
    {
        var series = Samples.Yields(90).Map((t, i, _) => Math.Sin(t * (i + 1.0)));
        var macro = _workspace.Write("macro.csv", Samples.Csv(series, label: maturity => $"series{maturity}"));
        var outcome = await _workspace.GridAsync("forecast", _yields, "--macro", macro, "--models", "RW");
        Assert.Contains("ends in 1997-06, where the macro data end. The yields go on to 1998-04.", outcome.Error);
        foreach (var (model, isIdle) in new[] { ("ADAPTIVE", true), ("COMBINED", false) })
        {
            var paths = await _workspace.GridAsync("simulate", _yields, "--macro", macro, "--model", model, "--paths", "2");
            Assert.Equal((0, isIdle), (paths.Code, paths.Error.Contains("--macro has no effect", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public async Task An_empty_file_is_called_so() =>
        Assert.Contains("the file is empty", (await _workspace.GridAsync("forecast", _workspace.Write("none.csv", ""))).Error);

    [Fact]
    public async Task Premia_get_models_that_price_risk() =>
        Assert.Equal(["ACM", "AFNS"], (await _workspace.RowsAsync("premia", _yields)).Select(row => row["model"]).Distinct());

    [Theory]
    [InlineData("[[model]]\nname = 'MINE'\n[yields]\nsimulate = true")]
    [InlineData(" \"model\" = [{ name = 'MINE' }]\r\nyields.simulate = true")]
    public async Task A_study_is_one_under_any_name(string text) =>
        Assert.Equal("MINE", (await _workspace.RowsAsync("forecast", _workspace.Write("study.csv", text)))[0]["model"]);

    [Fact]
    public async Task A_studys_data_are_shown_and_read_back_with_their_days()
    {
        var shown = (await _workspace.GridAsync("data", "show", "demo", "--to", "1995-03", "--format", "csv")).Text;
        var early = shown.Replace("1995-03-31", "1995-03-09", StringComparison.Ordinal);
        Assert.NotEqual(shown, early);
        var file = _workspace.Write("early.csv", early);
        Assert.Equal(early, (await _workspace.GridAsync("data", "show", file, "--format", "csv")).Text);
        Assert.Equal("1995-02", (await _workspace.RowsAsync("forecast", file))[0]["origin"]);
    }
}
