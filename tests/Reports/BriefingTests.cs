using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Grid.Client.Commands;
using Grid.Client.Data;
using Grid.Client.Output;
using Grid.Client.Report;
using Grid.Grains.Contracts;
using Grid.Numerics.Panels;

namespace Grid.Tests.Reports;

/// <summary>The monthly yields end in 1999-12, and the daily ones on 1999-12-15.</summary>
public sealed partial class BriefingTests : IDisposable
{
    private const string Models = """
        recommended = "NS"
        model = [
          { name = "RW", curve = "none", dynamics = "random-walk" },
          { name = "NS", estimator = "two-step", anchor = true },
          { name = "DNS", anchor = true },
        ]
        combination = [{ name = "BOTH", members = ["RW", "NS"] }]
        """;

    private static readonly YieldPanel Yields = Samples.Yields(120);

    private readonly Workspace _workspace = new();

    public BriefingTests()
    {
        _workspace.Write("y.csv", Samples.Csv(Yields));
        Study(Models);
    }

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("12", "1Y", "2000-12")]
    [InlineData("6", "6M", "2000-06", "--horizon", "3,6")]
    public async Task It_opens_with_the_forecast_its_band_and_its_record(string horizon, string ahead, string date, params string[] options)
    {
        var page = await PageAsync(options);
        Assert.Matches("</header>\\s*<section>\\s*<p class=\"lead\">", page);
        var rows = (await _workspace.RowsAsync("forecast", _workspace.PathOf("s.toml"), "--models", "NS", "--horizon", horizon)).ToArray();
        string Said(string tenor, int i) =>
            $"the {tenor} yield to go from {Yields[119, i]:F2}% to {rows[i].Number("forecast"):F2}% "
            + $"(90% band {rows[i].Number("lower_90"):F2} to {rows[i].Number("upper_90"):F2})";
        Assert.StartsWith($"Between 1999-12 and {date}, NS expects {Said("3M", 0)}, and {Said("10Y", 7)}.", Lead(page));

        var ratio = double.Parse(Regex.Match(Text(page), $@" {ahead} +\d+ +(\d\.\d{{3}}) ").Groups[1].Value, null);
        var size = $"{Math.Abs(100 * (1 - ratio)):F0}% {(ratio < 1 ? "smaller" : "larger")}";
        Assert.Contains($"its errors {ahead} ahead over the whole curve were {size} than the random walk's", Lead(page));
    }

    [Theory]
    [InlineData("This is the random walk itself", "--models", "RW")]
    [InlineData("no record that far ahead", "--horizon", "110")]
    [InlineData("too short to judge by", "--horizon", "24")]
    [InlineData("an averaged random walk's", "--quotes", "monthly-average")]
    public async Task The_lead_claims_no_more_than_the_record_gives(string words, params string[] options) =>
        Assert.Contains(words, Lead(await PageAsync(options)));

    [Theory]
    [InlineData("explosive-forecast-no-warning", "hikes", "last trend on for ever", "family = ")]
    [InlineData("explosive-forecast-no-warning", "study", "standard deviations", "replace_outliers")]
    [InlineData("last-yield-blank", "study", "is missing there", "--to")]
    public async Task A_warning_has_its_cause_in_every_file_and_its_remedy_in_none(string folder, string name, string cause, string remedy)
    {
        var study = Repository.PathOf("tests", "Forecasts", "Cases", folder, $"{name}.toml");
        var model = Regex.Matches(File.ReadAllText(study), "name = \"(.*?)\"")[folder == "last-yield-blank" ? 0 : ^1].Groups[1].Value;
        foreach (var output in (string[])["out", "out/all.svg"])
        {
            var outcome = await _workspace.GridAsync("forecast", study, "--models", model, "--output", _workspace.PathOf(output));
            Assert.Contains(remedy, Text(outcome.Text));
        }

        var lead = Lead(File.ReadAllText(_workspace.PathOf("out/report.html")));
        Assert.Equal(folder != "last-yield-blank", lead.Contains("see the warning", StringComparison.Ordinal));
        Assert.All(Directory.GetFiles(_workspace.PathOf("out")), file =>
        {
            var text = Text(File.ReadAllText(file));
            Assert.Contains(cause, text);
            Assert.DoesNotMatch(@"--[a-z]|[a-z]_[a-z]| = |\b\d+m\b|\d months(?! ahead)", text.Replace("\\_", "_"));
        });
    }

    /// <summary>The reader names only the first twenty suspect quotes.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(25)]
    public async Task Suspect_quotes_of_the_latest_month_are_named(int earlier)
    {
        bool IsWild(int t, int i) => (t == 119 && i == 5) || (i == 3 && t % 4 == 3 && t < 4 * earlier);
        _workspace.Write("y.csv", Samples.Csv(Yields.Map((t, i, yield) => IsWild(t, i) ? 45 : yield)));
        var text = Text(await PageAsync("--models", "RW"));
        Assert.Contains("Some of the latest quotes look wild, and are used as they stand: 5Y (45%).", text);
    }

    [Fact]
    public async Task Each_figure_of_a_folder_shows_its_title_date_source_and_caveats()
    {
        var figures = await FiguresAsync("--quotes", "monthly-average");
        Assert.Equal(["forecast-change", "forecast-curve", "forecast-fan", "forecast-fan-3m"], figures.Keys.Order(StringComparer.Ordinal));
        Assert.All(figures.Values.Select(Shown), shown =>
        {
            Assert.Contains(", forecast by NS", shown);
            Assert.Contains("Monthly averages to 1999-12. Source: y.csv; Yield Grid.", shown);
            Assert.Contains("The yields are monthly averages, not those of a day.", shown);
        });
    }

    [Fact]
    public void A_publisher_is_named_for_a_known_content_and_not_for_a_known_name()
    {
        var known = DataSet.Named("FRB_H15.csv")!;
        static string Credit(DataSource source) =>
            new Slide(new() { Study = Samples.Everything(), Yields = Yields, Sources = [source] }).Credit;
        Assert.Contains($"Source: {known.Publisher};", Credit(new("renamed.csv", known.Sha256)));
        Assert.Contains("Source: FRB_H15.csv;", Credit(new(known.File, new('0', 64))));
    }

    [Theory]
    [InlineData("NS", 9)]
    [InlineData("RW", 8)]
    public async Task Figures_keep_every_maturity_and_month_when_the_tables_are_narrowed(string model, int maturities)
    {
        var figures = await FiguresAsync("--models", model, "--at", "12,42,60", "--horizon", "7", "--levels", "68,95");
        Assert.Equal([8, maturities], Lines(figures["forecast-curve"]));
        Assert.Contains("3M 6M 1Y 2Y 3Y 5Y 7Y 10Y", Shown(figures["forecast-curve"]));
        Assert.Equal(1 + 7, Lines(figures["forecast-fan-1y"])[1]);
        Assert.Contains("The 5Y yield", Shown(figures["forecast-fan"]));
        Assert.Equal(["95% band", "68% band"], Regex.Matches(Shown(figures["forecast-fan"]), @"\d+% band").Select(band => band.Value));
        Assert.StartsWith("date,ahead,1Y,42M,5Y,", File.ReadAllText(_workspace.PathOf("out/forecast.csv")));
    }

    [Fact]
    public async Task A_combination_is_drawn_and_one_maturity_has_only_a_fan()
    {
        var combined = await FiguresAsync("--models", "BOTH");
        Assert.Equal([8, 8], Lines(combined["forecast-curve"]));
        var (name, fan) = Assert.Single(await FiguresAsync("--models", "RW", "--maturities", "120"));
        Assert.Equal("forecast-fan", name);
        Assert.Contains("90% band 50% band", Shown(fan));
    }

    [Fact]
    public async Task Chosen_dates_are_marked_and_an_earlier_day_is_drawn_and_tabled()
    {
        WriteDailyYields();
        var figures = await FiguresAsync("--on", "2000-02-02,2000-03-31", "--since", "1999-11-01");
        Assert.Equal([8, 8, 8, 8], Lines(figures["forecast-curve"]));
        Assert.Contains("1999-12-15 forecast for 2000-03-31 1999-11-01 forecast as of 1999-11-01", Shown(figures["forecast-curve"]));
        Assert.Contains("forecast as of 1999-11-01 2000-02-02, 2000-03-31", Shown(figures["forecast-fan"]));

        // Today, four months and two dates; then the earlier day, four months and the last date.
        Assert.Equal([7, 6], Lines(figures["forecast-fan"])[1..]);
        Assert.Contains("1999-06-30 1999-12-31", Shown(figures["forecast-fan"]));
        var text = Text(File.ReadAllText(_workspace.PathOf("out/report.html")));
        Assert.Matches("The quotes of 1999-12-15 are .* days old.*Changes since 1999-11-01", text);
    }

    [Fact]
    public async Task A_runs_report_draws_every_month_of_its_fan()
    {
        await _workspace.RowsAsync("run", _workspace.PathOf("s.toml"), "--models", "NS");
        Assert.Equal(0, (await _workspace.GridAsync("report", "s", "--output", _workspace.PathOf("out"))).Code);
        Assert.Equal(1 + 24, Lines(XElement.Load(_workspace.PathOf("out/forecast-fan.svg")))[1]);
    }

    [Fact]
    public async Task A_scenario_stands_beside_its_baseline_on_the_page_and_on_one_screen()
    {
        WriteDailyYields();
        string[] given = ["--given", _workspace.Write("path.csv", "horizon,3M\n9,6\n"), "--models", "DNS"];
        var free = (await _workspace.RowsAsync("forecast", _workspace.PathOf("s.toml"), "--models", "DNS", "--horizon", "9"))[0];
        var difference = $"{100 * (6 - free.Number("forecast")):+0;-0} bp from {free.Number("forecast"):F2}";
        var figures = await FiguresAsync(given);
        Assert.Equal([8, 8, 8], Lines(figures["forecast-curve"]));
        Assert.Equal([25, 25], Lines(figures["forecast-fan-3m"])[1..]);
        Assert.Contains("scenario baseline assumed", Shown(figures["forecast-fan-3m"]));
        Assert.DoesNotContain("assumed Quotes", Shown(figures["forecast-fan"]));
        Assert.Contains("scenario less baseline", Shown(figures["forecast-change"]));

        using var screen = new StringWriter();
        var terminal = new Terminal(screen, TextWriter.Null, _workspace.Variables.GetValueOrDefault) { Width = 80, Height = 24 };
        await Cli.RunAsync(["forecast", _workspace.PathOf("s.toml"), .. given], terminal, TestContext.Current.CancellationToken);
        var visible = screen.ToString().Split('\n').TakeLast(24).ToArray();
        Assert.All(visible, line => Assert.InRange(line.Length, 0, 80));
        Assert.All([string.Join('\n', visible), File.ReadAllText(_workspace.PathOf("out/report.html"))], shown =>
        {
            Assert.Contains("DNS on the given path from 1999-12-15", Text(shown));
            Assert.Matches($@"2000-09-15 9M 6.00 \(given\) [^v]*vs baseline {Regex.Escape(difference)}", Text(shown));
            Assert.Contains("Each assumed month stands for its day 15", Text(shown));
            Assert.Contains("days old", Text(shown));
        });
    }

    [Fact]
    public async Task Users_text_stays_text_and_long_names_stay_inside_the_figure()
    {
        var model = "<script>x</script>&_{a}" + new string('W', 40);
        var file = $"a&b'{new string('W', 120)}.csv";
        _workspace.Write(file, Samples.Csv(Yields));
        Study($$"""title = "<img src=x>"{{'\n'}}model = [{ name = "{{model}}", estimator = "two-step" }]""", file);
        var page = await PageAsync();
        Assert.Single(Regex.Matches(page, "<script|<img"));
        Assert.Contains("<img src=x>", Text(page));
        Assert.Contains(model, Lead(page));

        await BriefAsync("one.svg");
        Assert.All((await FiguresAsync()).Values.Append(XElement.Load(_workspace.PathOf("one.svg"))), svg =>
        {
            Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName is "script" or "img");
            Assert.All([model, file], name => Assert.Contains(name, Shown(svg).Replace(" ", "")));
        });

        // In Arial, a W is 0.944 of the font's size wide.
        Assert.All(Texts(XElement.Load(_workspace.PathOf("out/forecast-fan.svg"))), text =>
            Assert.InRange(0.944 * (double)text.Attribute("font-size")! * text.Value.Count('W'), 0, Chart.Width - 20)
        );
    }

    private static IEnumerable<XElement> Texts(XElement svg) => svg.Descendants().Where(element => element.Name.LocalName == "text");

    private static string Shown(XElement svg) => string.Join(' ', Texts(svg).Select(text => text.Value));

    /// <summary>How many points each line of data has.</summary>
    private static int[] Lines(XElement svg) =>
        [
            .. from line in svg.Descendants()
            where line.Name.LocalName == "polyline" && Regex.IsMatch((string)line.Attribute("style")!, @"stroke-width:1\.[25]")
            let points = ((string)line.Attribute("points")!).Split(' ', StringSplitOptions.RemoveEmptyEntries).Length
            where points > 2
            select points,
        ];

    /// <summary>What a reader sees, on one line.</summary>
    private static string Text(string markup) => Regex.Replace(WebUtility.HtmlDecode(Unseen().Replace(markup, " ")), @"\s+", " ");

    private static string Lead(string page) => Text(Regex.Match(page, "<p class=\"lead\">(.*?)</p>").Groups[1].Value);

    [GeneratedRegex("<(style|script|title)>.*?</\\1>|<[^>]*>", RegexOptions.Singleline)]
    private static partial Regex Unseen();

    private void Study(string models, string file = "y.csv") =>
        _workspace.Write("s.toml", $"yields = {{ files = [\"{file}\"] }}\n{models}");

    private void WriteDailyYields()
    {
        var rows =
            from number in Enumerable.Range(0, 3636)
            let day = new DateOnly(1990, 1, 1).AddDays(number)
            where day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
            let curve = Yields.Row(QuoteCalendar.MonthOf(day)).ToArray()
            select $"{day:O},{string.Join(',', curve.Select(yield => $"{yield + 0.001 * day.Day:F4}"))}\n";
        _workspace.Write("y.csv", "date,3M,6M,1Y,2Y,3Y,5Y,7Y,10Y\n" + string.Concat(rows));
    }

    private async Task BriefAsync(string output, params string[] options)
    {
        string[] call = ["forecast", _workspace.PathOf("s.toml"), "--output", _workspace.PathOf(output), .. options];
        Assert.NotEmpty((await _workspace.GridAsync(call)).Text);
    }

    private async Task<string> PageAsync(params string[] options)
    {
        await BriefAsync("page.html", options);
        return File.ReadAllText(_workspace.PathOf("page.html"));
    }

    /// <summary>By name, from a fresh folder.</summary>
    private async Task<Dictionary<string, XElement>> FiguresAsync(params string[] options)
    {
        Directory.CreateDirectory(_workspace.PathOf("out")).Delete(recursive: true);
        await BriefAsync("out", options);
        var files = Directory.GetFiles(_workspace.PathOf("out"), "*.svg");
        return files.ToDictionary(file => Path.GetFileNameWithoutExtension(file), XElement.Load);
    }
}
