using System.Collections.Concurrent;
using System.Xml.Linq;
using Grid.Tests.Commands;
using PuppeteerSharp;

namespace Grid.Tests.Reports;

public sealed class ReportTests(AwkwardRun run) : IClassFixture<AwkwardRun>
{
    [Fact]
    public async Task The_page_works_in_a_browser_with_no_error_and_no_request()
    {
        var (chromium, path) = (Needs.Program("chromium"), run.Workspace.PathOf("page.html"));
        Assert.Equal(0, (await run.Workspace.GridAsync("report", AwkwardRun.Name, "--output", path)).Code);
        string[] flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--disable-component-update",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        await using var browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                Headless = true,
                Args = flags,
                Timeout = 120_000,
            }
        );
        await using var page = await browser.NewPageAsync();
        var (complaints, requests) = (new ConcurrentQueue<string>(), new ConcurrentQueue<string>());
        page.Console += (_, line) => complaints.Enqueue(line.Message.Text);
        page.PageError += (_, error) => complaints.Enqueue(error.Message);
        page.Request += (_, request) => requests.Enqueue(request.Request.Url);
        await page.GoToAsync(new Uri(path).AbsoluteUri);

        Task<string[]> ShownAsync(string selector) =>
            page.EvaluateExpressionAsync<string[]>(
                $"[...document.querySelectorAll('{selector}')].filter(node => node.offsetParent).map(node => node.textContent)"
            );
        Assert.StartsWith("1 month ahead, 1998-01 to 2001-12", Assert.Single(await ShownAsync("[data-period] h3")));
        await page.ClickAsync("button[name=horizon][value='6']");
        await page.ClickAsync("button[name=period][value='1']");
        Assert.StartsWith("6 months ahead, 1999-01 to 2000-12", Assert.Single(await ShownAsync("[data-period] h3")));
        Assert.All(await ShownAsync("figure[data-horizon] figcaption"), caption => Assert.Contains("6 months ahead", caption));
        Assert.Equal(AwkwardRun.Models, await ShownAsync("[data-period] td:first-child"));
        Assert.Equal([$"Run {AwkwardRun.Name}"], await ShownAsync("h1"));
        Assert.Contains("simulated", (await ShownAsync(".warning"))[0]);
        Assert.True(await page.EvaluateExpressionAsync<bool>("window.hacked === undefined && document.scripts.length === 1"));
        Assert.Empty(complaints);
        Assert.Equal([new Uri(path).AbsoluteUri], requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_folder_gets_plainly_named_figures_and_tables()
    {
        var files = await WriteFolderAsync("files");
        Assert.All(files, file => Assert.Matches(@"^[a-z0-9-]+\.(svg|csv|tex|html|toml|sha256)$", Path.GetFileName(file)));
        Assert.Superset(
            new HashSet<string>
            {
                "yields",
                "fitted-curves",
                "factor-slope",
                "decay",
                "garch-volatility",
                "macro-factor-1",
                "macro-factor-1-r2",
                "cumulative-errors-h6",
                "weights-x-h1",
                "first-ranks-h1",
                "forecast-fan",
                "rmspe-h1",
            },
            files.Select(file => Path.GetFileNameWithoutExtension(file)).ToHashSet()
        );
        Assert.All(files.Where(file => file.EndsWith(".svg", StringComparison.Ordinal)).Select(XDocument.Load), svg =>
        {
            Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");
            Assert.Contains("simulated data", svg.Root!.Elements().First().Value);
        });
    }

    [Fact]
    public async Task The_LaTeX_tables_compile()
    {
        var latex = Needs.Program("pdflatex");
        var tables = (await WriteFolderAsync("latex"))
            .Where(file => file.EndsWith(".tex", StringComparison.Ordinal))
            .Select(File.ReadAllText)
            .Append((await run.Workspace.GridAsync("tests", AwkwardRun.Name, "--format", "latex")).Text);
        run.Workspace.Write(
            "all.tex",
            "\\documentclass{article}\\usepackage{booktabs,graphicx}\\begin{document}\n"
                + $"{string.Join("\\clearpage\n", tables)}\\end{{document}}\n"
        );
        using var compiler = new ChildProcess(
            latex,
            ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "all.tex"],
            folder: run.Workspace.Folder
        );
        Assert.Contains("Output written on all.pdf", (await compiler.EndAsync()).Output);
    }

    private async Task<string[]> WriteFolderAsync(string name)
    {
        Assert.Equal(0, (await run.Workspace.GridAsync("report", AwkwardRun.Name, "--output", run.Workspace.PathOf(name))).Code);
        return Directory.GetFiles(run.Workspace.PathOf(name), "*", SearchOption.AllDirectories);
    }
}
