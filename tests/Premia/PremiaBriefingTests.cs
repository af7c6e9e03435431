using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Grid.Client.Commands;

namespace Grid.Tests.Premia;

/// <summary>What people see of premia: warnings, the page and the screen.</summary>
public sealed class PremiaBriefingTests : IDisposable
{
    private const string British = "boe-GLC-nominal-month-end-1970-2015.xlsx";

    private readonly Workspace _workspace = new();
    private readonly string _study;

    public PremiaBriefingTests()
    {
        _study = _workspace.Write("s.toml", MadeUpCurves.Study);
        _workspace.Write("yields.csv", MadeUpCurves.Csv(MadeUpCurves.Days()));
    }

    [Fact]
    public async Task The_page_opens_with_the_last_days_premia_and_dates_every_figure()
    {
        _workspace.Write("s.toml", MadeUpCurves.Study.Replace("name = \"acm\"", "name = \"<b>&A\""));
        var rows = await _workspace.RowsAsync("premia", _study, "--daily", "--output", _workspace.PathOf("out"));
        var html = File.ReadAllText(_workspace.PathOf("out/report.html"));
        var premium = rows.Last(row => row["model"] == "<b>&A").Number("term_premium");
        Assert.DoesNotContain("<b>", html);
        Assert.Contains($"The 10Y term premium on 1996-06-12 is {premium:F2} percentage points by <b>&A", TextOf(html));
        Assert.Contains("Since 1996-06-11 it is", TextOf(html));
        Assert.DoesNotMatch(@"--[a-z]|lower_bound|\d+m\b", TextOf(html));

        var figures = Directory.GetFiles(_workspace.PathOf("out"), "*.svg");
        Assert.Equal(7, figures.Length);
        Assert.All(figures, figure => Assert.Contains("Quotes of 1996-06-12. Source: yields.csv", XDocument.Load(figure).Root!.Value));
    }

    [Fact]
    public async Task Explosive_premia_are_warned_of_everywhere_and_only_the_page_has_no_remedy()
    {
        _workspace.Write("yields.csv", Samples.Csv(MadeUpCurves.Months.Map((t, _, yield) => yield + 12 * Math.Pow(1.04, t - 77))));
        string[] command = ["premia", _study, "--models", "acm"];
        var text = Regex.Replace((await _workspace.GridAsync([.. command, "--output", _workspace.PathOf("p.html")])).Text, @"\s+", " ");
        var note = (await _workspace.RowsAsync(command))[^1]["note"];
        var page = TextOf(File.ReadAllText(_workspace.PathOf("p.html")));
        Assert.All([text, note, page], output => Assert.Contains("dynamics are explosive", output));
        Assert.All([text, note], output => Assert.Contains("Use a longer sample", output));
        Assert.DoesNotContain("Use a longer sample", page);
        Assert.Contains("No model gives a reliable 10Y term premium in 1996-06.", page);
    }

    [Theory]
    [InlineData("12..120/12")]
    [InlineData("1..120")]
    public async Task Todays_premia_of_all_models_end_on_a_small_screen(string maturities)
    {
        using var output = new StringWriter();
        await Cli.RunAsync(
            ["premia", _study, "--at", maturities],
            new(output, TextWriter.Null, _workspace.Variables.GetValueOrDefault) { Width = 80, Height = 24 },
            TestContext.Current.CancellationToken
        );
        var screen = output.ToString().Split('\n')[^24..];
        Assert.All(screen, line => Assert.InRange(line.Length, 0, 80));
        Assert.Contains("The yield and each model's term premium on 1996-06-12, in percent", screen);
        Assert.Contains(screen, line => Regex.IsMatch(line, "^maturity +yield +acm +shadow-rate +arbitrage-free$"));
        Assert.Contains(screen, line => Regex.IsMatch(line, @"^10Y( +-?\d+\.\d+){4}$"));
    }

    [Fact]
    public async Task The_British_arbitrage_free_premia_are_warned_of_and_the_remedy_works()
    {
        string[] command = ["premia", "adrian-crump-moench-2013", "--yields", Path.Combine(Needs.PublishersFiles(), British)];
        var outcome = await _workspace.GridAsync([.. command, "--format", "csv"]);
        Assert.Contains("The models disagree widely: the 10Y premium is -1.10 by AFNS and 0.36 by ACM", outcome.Error);
        var rows = outcome.Rows;
        Assert.All(rows, row => Assert.Equal(row["model"] == "AFNS", row["note"] != ""));

        var note = rows.Last(row => row["date"] == "1984-12" && row["maturity"] == "24")["note"];
        var remedy = Regex.Match(note, @"--maturities \S+").Value.Split(' ');
        var mended = await _workspace.GridAsync([.. command, .. remedy, "--format", "csv"]);
        Assert.All(mended.Rows, row => Assert.Equal("", row["note"]));
        Assert.DoesNotContain("disagree", mended.Error);
    }

    [Theory]
    [InlineData("adrian-crump-moench-2013", null)]
    [InlineData("wu-xia-2016", null)]
    [InlineData("adrian-crump-moench-2013", "FRB_H15.csv")]
    [InlineData("adrian-crump-moench-2013", "../formats/jgbcme_all.csv")]
    public async Task Sound_fits_draw_no_warning(string study, string? dailyFile)
    {
        _workspace.Variables["GRID_DATA"] = Needs.RealData();
        _workspace.Variables["GRID_OFFLINE"] = "1";
        var file = Needs.DataFile(dailyFile ?? "feds200628.csv");
        string[] other = dailyFile is null ? [] : ["--models", "ACM", "--daily", "--yields", file, "--kind", "par-semiannual"];
        var rows = await _workspace.RowsAsync(["premia", study, "--at", "3,24,120", .. other]);
        Assert.Equal([""], rows.Select(row => row["note"]).Distinct());
    }

    public void Dispose() => _workspace.Dispose();

    private static string TextOf(string html) =>
        WebUtility.HtmlDecode(Regex.Replace(html, @"(?s)<(style|script)>.*?</\1>|<[^>]*>", " "));
}
