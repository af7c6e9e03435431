using CsCheck;
using Grid.Numerics.Macro;
using Grid.Numerics.Panels;
using Grid.Numerics.Simulation;
using Grid.Numerics.Studies;

namespace Grid.Tests.Reading;

/// <summary>What commands say of a study's data, and how holes in macro series are bridged.</summary>
public sealed class DataFindingTests : IDisposable
{
    private static readonly YieldPanel Yields = Samples.Yields(90);
    private static readonly MacroSettings Bridging = new() { ReleaseLag = 0, Bridge = 3, ReplaceOutliers = true };

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(50, 8)]
    [InlineData(89, 5)]
    public void A_hole_or_a_ragged_end_hardly_moves_a_bridged_factor(int month, int series)
    {
        var (whole, holed) = (Macro((_, _) => false), Macro((t, k) => t == month && k < series));
        var (truth, bridged) = (Components(whole, Bridging, Yields.Last), Components(holed, Bridging, Yields.Last));
        Assert.Equal((10, 10 - series), (bridged.SeriesUsed, Components(holed, Bridging with { Bridge = 0 }, Yields.Last).SeriesUsed));
        Assert.All(truth.Factors[0], (factor, t) => Assert.Equal(factor, bridged.Factors[0][t], t == month ? 0.25 : 0.02));
        Assert.Equal(Components(whole, Bridging with { Bridge = 0 }, Yields.Last).Factors, truth.Factors);
    }

    [Fact]
    public void A_long_hole_is_not_bridged() =>
        Assert.Equal(9, Components(Macro((t, k) => k == 0 && t is >= 40 and < 44), Bridging, Yields.Last).SeriesUsed);

    [Fact]
    public void A_bridge_uses_nothing_after_its_window() =>
        Gen.Int[40, 80]
            .Holds(
                end =>
                {
                    bool Hole(int t, int k) => k < 4 && t >= end - 1 && t <= end + k;
                    var seen = Components(Macro(Hole), Bridging, Yields.First + end);
                    Assert.Equal(10, seen.SeriesUsed);
                    Assert.Equal(seen.Factors, Components(Macro((t, k) => Hole(t, k) || t > end), Bridging, Yields.First + end).Factors);
                },
                cases: 10
            );

    [Fact]
    public async Task Dropped_series_are_counted_and_the_bridge_that_init_sets_changes_the_results()
    {
        var study = _workspace.PathOf("study.toml");
        await _workspace.GridAsync("init", WriteYields(Yields), "--macro", WriteMacro(), "--output", study);
        var bridged = await _workspace.GridAsync("run", study, "--models", "FADNS", "--format", "csv");
        Assert.Contains("bridges 8 over missing months: m0 (1 from ", bridged.Error);
        var dropped = await _workspace.GridAsync(
            "run",
            study,
            "--models",
            "FADNS",
            "--format",
            "csv",
            "--set",
            "macro.bridge=0",
            "--name",
            "plain"
        );
        Assert.Matches("Of 10 macro series.* drops 8 for missing months.*bridge = 6 under .macro. would keep 8", dropped.Error);
        Assert.NotEqual(bridged.Rows[^1]["rmspe"], dropped.Rows[^1]["rmspe"]);
    }

    [Fact]
    public async Task Idle_settings_and_a_wild_quote_are_each_named()
    {
        WriteYields(Yields.Map((t, i, yield) => (t, i) == (30, 5) ? 10 * yield : yield));
        WriteMacro();
        var study = _workspace.Write(
            "s.toml",
            """
            window = 600
            yields.files = ["y.csv"]
            macro = { file = "m.csv", exclude = ["n1*", "m9"], unlagged = ["mm2"] }
            model = [{ name = "RW", curve = "none", dynamics = "random-walk" }, { name = "X", curve = "none", macro_factors = 1 }]
            """
        );
        var said = (await _workspace.GridAsync("forecast", study, "--horizon", "1")).Error;
        Assert.Contains("window = 600 has no effect", said);
        Assert.Contains("'n1*' under exclude matches no macro series. The nearest name is 'm1'", said);
        Assert.Contains("'mm2' under unlagged matches no macro series. The nearest name is 'm2'", said);
        Assert.DoesNotContain("'m9'", said);
        Assert.Matches($"{Yields.First + 30} at 60 months .* wild", said);
    }

    [Fact]
    public async Task Init_a_run_and_its_report_name_a_wild_quote()
    {
        var (study, report) = (_workspace.PathOf("study.toml"), _workspace.PathOf("report.html"));
        var file = WriteYields(Yields.Map((t, i, yield) => (t, i) == (70, 2) ? 53 : yield));
        var words = $"{Yields.First + 70} at 12 months is 53%";
        Assert.Contains(words, (await _workspace.GridAsync("init", file, "--output", study)).Error);
        Assert.Contains(words, (await _workspace.GridAsync("run", study, "--models", "RW")).Error);
        await _workspace.GridAsync("report", "study", "--output", report);
        Assert.Contains(words, await File.ReadAllTextAsync(report));
    }

    [Theory]
    [InlineData("DGS1,DGS5,DGS10", true)]
    [InlineData("SVENY01,SVENY05,SVENY10", false)]
    public async Task Init_says_when_yields_are_known_to_be_par_yields(string labels, bool isPar)
    {
        var (file, study) = (_workspace.Write("y.csv", $"date,{labels}\n2020-01,1.5,2,2.5\n"), _workspace.PathOf("s.toml"));
        Assert.Equal(
            isPar,
            (await _workspace.GridAsync("init", file, "--output", study)).Error.Contains("par yields", StringComparison.Ordinal)
        );
        Assert.Equal(isPar, (await File.ReadAllTextAsync(study)).Contains("kind = \"par-semiannual\"", StringComparison.Ordinal));
    }

    /// <summary>Eight series that follow one cycle, and two that are noise.</summary>
    private static MacroPanel Macro(Func<int, int, bool> isHole)
    {
        var random = Draws.Stream(3);
        double Value(int t, int k) => (k < 8 ? Math.Sin(t / 7.0) : 0) + 0.15 * random.NextNormal() + (isHole(t, k) ? double.NaN : 0);
        double[] Values(int k) => [.. Enumerable.Range(0, Yields.Months).Select(t => Value(t, k))];
        return new(Yields.First, [.. Enumerable.Range(0, 10).Select(k => new MacroSeries($"m{k}", 1, Values(k)))]);
    }

    private static PrincipalComponents Components(MacroPanel macro, MacroSettings settings, Month end) =>
        new StudyWindows(Yields, macro, settings).Components(new(Yields.First, end));

    private string WriteYields(YieldPanel yields) => _workspace.Write("y.csv", Samples.Csv(yields));

    /// <summary>It starts a month before the yields, as the release lag needs.</summary>
    private string WriteMacro()
    {
        var series = Macro((t, k) => t == 30 && k < 8).Series;
        var rows = Enumerable
            .Range(0, Yields.Months)
            .Select(t => $"{Yields.First + (t - 1)},{string.Join(',', series.Select(one => one.Values[t]))}");
        return _workspace.Write("m.csv", $"date,{string.Join(',', series.Select(one => one.Name))}\n{string.Join('\n', rows)}");
    }
}
