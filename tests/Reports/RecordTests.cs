using System.IO.Compression;
using System.Net;
using System.Text.RegularExpressions;
using Grid.Client.Reading;
using Grid.Client.Studies;
using Grid.Grains.Contracts;
using Grid.Numerics.Families;
using Grid.Numerics.Panels;
using Grid.Numerics.Studies;

namespace Grid.Tests.Reports;

/// <summary>The study that a report shows, and the folder that it writes, give its tables again.</summary>
public sealed partial class RecordTests : IDisposable
{
    private const string StudyText = """
        horizons = [1, 3]
        recommended = "AR"
        look_ahead = ["full-sample-factors"]
        subsamples = ["1980-01:1980-12", "1990-01:2030-12"]
        yields.files = ["yields.csv"]
        macro.file = "macro.csv"
        bootstrap.leave_out = ["AR", "VAR"]
        model = [
          { name = "RW", curve = "none", dynamics = "random-walk" },
          { name = "AR", estimator = "two-step", decay = 0.043300000000000005 },
          { name = "VAR", like = "ar", dynamics = "var" },
          { name = '=F "😀"', like = "VAR", macro_factors = 1 },
          { name = "MINE", file = "mine.csv" },
          { name = "DNS" },
        ]
        combination = [{ name = "MIX", members = ["VAR", '=F "😀"', "MINE"], weights = "particle" }]
        """;

    private static readonly YieldPanel Yields = Samples.Yields(66).Keep(new([3, 12, 24, 60, 120]));

    private readonly Workspace _workspace = new();

    public RecordTests()
    {
        var untidy = Yields.Map((t, i, yield) => t == 20 || (t, i) == (30, 2) ? double.NaN : (t, i) == (25, 1) ? 10 * yield : yield);
        _workspace.Write("study.toml", StudyText);
        _workspace.Write("yields.csv", Samples.Csv(untidy.Map((t, i, yield) => i == 0 && t < 4 ? 0 : yield)));
        _workspace.Write("other.csv", Samples.Csv(Yields, scale: 0.01, label: months => months == 3 ? "1W" : $"{months}M"));
        var months = Yields.Period.Months().Index().ToArray();
        var series = new Period(Yields.First - 4, Yields.Last)
            .Months()
            .Select((month, t) => $"01/{month.Number:D2}/{month.Year},{Math.Sin(t)},{2 + Math.Cos(3 * t)},0");
        _workspace.Write("macro.csv", string.Join('\n', ["date,=A,\"'B, b\",C", "Transform:,2,5,1", .. series]));
        var forecasts =
            from at in months
            from horizon in Enumerable.Range(1, 3)
            from column in Yields.Maturities.Index()
            let today = Yields[at.Index, column.Index]
            select $"{at.Item},{horizon},{column.Item},{today},{today - 1},{today + 1}";
        _workspace.Write("mine.csv", string.Join('\n', ["origin,horizon,maturity,forecast,lower_68.5,upper_68.5", .. forecasts]));
    }

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("study.toml --models MIX --no-look-ahead --par-coupons 2 --suspect-quotes missing --date-order day-first")]
    [InlineData("study.toml --models MIX --zeros keep --set horizons=1,2 --set title=A,b --set model.AR.decay=0.07")]
    [InlineData("study.toml --models VAR --yields other.csv --interpolate --maturities 0.23,2.98,12,60.123456")]
    [InlineData("study.toml --models VAR --set benchmark=DNS --bootstrap 2 --set horizons=1")]
    [InlineData("demo --models RW --from 1995-01 --to 2001-12 --maturities 3,24,60,120 --first-origin 2000-06")]
    [InlineData("demo --models FADNS-1 --set model.DNS.estimator=two-step --set yields.from=FROM --to TO --macro macro.csv")]
    [InlineData("de-pooter-2007 --models RW --yields other.csv")]
    public async Task The_study_in_the_page_and_the_folder_by_itself_each_give_the_same_digits(string command)
    {
        await RunAsync(command);
        var expected = await ResultsAsync(_workspace, "run");
        var folder = await ReportAsync("paper");

        var shown = WebUtility.HtmlDecode(Shown().Match(File.ReadAllText(Path.Combine(folder, "report.html"))).Groups[1].Value);
        Assert.DoesNotContain(_workspace.Folder, shown);
        await _workspace.RowsAsync("run", _workspace.Write("shown.toml", shown));
        Assert.Equal(expected, await ResultsAsync(_workspace, "shown"));

        using var elsewhere = new Workspace();
        Directory.Move(folder, elsewhere.PathOf("paper"));
        await elsewhere.RowsAsync("run", elsewhere.PathOf("paper/rerun/study.toml"));
        Assert.Equal(expected, await ResultsAsync(elsewhere, "study"));
        Assert.Equal(command.StartsWith("demo", StringComparison.Ordinal), expected.Contains("simulated data", StringComparison.Ordinal));
    }

    [Fact]
    public void Every_bundled_study_is_recorded_as_it_stands_and_as_adapted_to_other_yields() =>
        Assert.All(StudyFile.BundledNames.Select(StudyFile.Load), file =>
        {
            var own = file.Study with { FirstOrigin = Yields.Last };
            var adapted = own.WithoutLookAhead() with
            {
                Evaluated = null,
                Models = [.. own.WithoutLookAhead().Models.Select(model => model with { Spec = model.Spec.OnOtherData() })],
            };
            Assert.NotNull(Recorded(file, new(own.Name), own));
            Assert.NotNull(Recorded(file, new(own.Name) { Yields = ["y.csv"], NoLookAhead = true }, adapted));
            Assert.Null(Recorded(file, new(own.Name), own with { Seed = own.Seed + 1 }));
        });

    [Fact]
    public void A_flag_that_holds_for_every_file_is_recorded_for_each()
    {
        var file = StudyFile.Load(_workspace.PathOf("study.toml"));
        var request = new StudyRequest("study") { Reading = new() { DateOrder = DateOrder.DayFirst } };
        var study = file.Study with { FirstOrigin = Yields.Last };
        var run = new RunDefinition { Study = study, Yields = Yields, Macro = Samples.Economy.Macro };
        var read = StudyReader.Read("s", "s", "", EffectiveStudy.Record(file, request, run, _ => { }).EffectiveStudy!);
        Assert.All([read.Reading, read.MacroReading, read.ForecastReading], options => Assert.Equal(request.Reading, options));
    }

    [Fact]
    public async Task A_report_replaces_only_what_a_report_wrote()
    {
        await RunAsync("study.toml --models MINE");
        var own = Directory.GetFiles(_workspace.Folder).Where(file => !file.Contains("grid.db", StringComparison.Ordinal));
        var before = own.ToDictionary(file => file, File.ReadAllText);
        await ReportAsync(".");
        Assert.All(before, file => Assert.Equal(file.Value, File.ReadAllText(file.Key)));
        Assert.True(File.Exists(_workspace.PathOf("rerun/forecasts-1.csv")));

        await RunAsync("study.toml --models RW --maturities 12,60");
        await ReportAsync(".");
        Assert.False(File.Exists(_workspace.PathOf("rerun/forecasts-1.csv")));

        await RunAsync("rerun/study.toml --maturities 12");
        await AssertRefusedAsync("rerun/yields.csv");

        await RunAsync("study.toml --models RW");
        File.AppendAllText(_workspace.PathOf("rerun/study.toml"), "# mine");
        await AssertRefusedAsync("rerun/study.toml");

        File.Copy(_workspace.PathOf("yields.csv"), _workspace.PathOf("rmspe-h1.csv"), overwrite: true);
        await RunAsync("study.toml --models RW --yields rmspe-h1.csv");
        await AssertRefusedAsync("rmspe-h1.csv");
    }

    [Fact]
    public async Task A_run_without_a_record_says_so_and_leaves_no_study_beside_its_tables()
    {
        await ZipFile.ExtractToDirectoryAsync(Repository.PathOf("tests", "Stores", "Fixtures", "format-1.zip"), _workspace.Folder, true);
        await RunAsync("study.toml --models RW");
        var folder = await ReportAsync("paper");
        Assert.Matches("commit,([0-9a-f]{40}|unknown),", File.ReadAllText(Path.Combine(folder, "provenance.csv")));
        Assert.DoesNotContain("incomplete", File.ReadAllText(Path.Combine(folder, "report.html")));

        Assert.Contains("no study that repeats it", (await _workspace.GridAsync("report", "fixture", "--output", folder)).Error);
        Assert.Contains("may be incomplete", File.ReadAllText(Path.Combine(folder, "report.html")));
        Assert.Empty(Directory.GetFiles(folder, "*.toml", SearchOption.AllDirectories));
    }

    private static string? Recorded(StudyFile file, StudyRequest request, Study study) =>
        EffectiveStudy.Record(file, request, new() { Study = study, Yields = Yields }, _ => { }).EffectiveStudy;

    private static async Task<string> ResultsAsync(Workspace workspace, string run)
    {
        var answers = new List<string>();
        foreach (var query in (string[])["table", "forecasts", "weights", "tests"])
        {
            var outcome = await workspace.GridAsync(query, run, "--format", "csv");
            answers.Add(query is "weights" or "tests" ? outcome.Output : outcome.Text);
        }

        return string.Concat(answers);
    }

    private async Task RunAsync(string command)
    {
        var words = command.Replace("FROM", $"{Yields.First + 4}").Replace("TO", $"{Yields.Last}").Split(' ');
        var arguments = words.Select(word => File.Exists(_workspace.PathOf(word)) ? _workspace.PathOf(word) : word);
        await _workspace.RowsAsync(["run", .. arguments, "--name", "run"]);
    }

    private async Task<string> ReportAsync(string folder)
    {
        _ = (await _workspace.GridAsync("report", "run", "--output", _workspace.PathOf(folder))).Text;
        return _workspace.PathOf(folder);
    }

    private async Task AssertRefusedAsync(string name)
    {
        var before = File.ReadAllText(_workspace.PathOf(name));
        File.Delete(_workspace.PathOf("report.html"));
        var outcome = await _workspace.GridAsync("report", "run", "--output", _workspace.Folder);
        Assert.Equal(2, outcome.Code);
        Assert.Contains($"{Path.GetFileName(name)} is your own file", outcome.Error);
        Assert.Equal(before, File.ReadAllText(_workspace.PathOf(name)));
        Assert.False(File.Exists(_workspace.PathOf("report.html")));
    }

    [GeneratedRegex("<pre>(.*)</pre>", RegexOptions.Singleline)]
    private static partial Regex Shown();
}
