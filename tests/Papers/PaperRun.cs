using Grid.Client.Comparison;
using Grid.Tests.Project;

namespace Grid.Tests.Papers;

/// <summary>A bundled study, run whole on the real data, with its comparison.</summary>
internal sealed class PaperRun(Workspace workspace, string paper, List<CsvRow> cells, List<CsvRow> fits) : IDisposable
{
    public List<CsvRow> Fits => fits;

    /// <summary>Also checks what holds for every paper: each published cell has its counterpart, no fit fails, and 99% converge.</summary>
    public static async Task<PaperRun> StartAsync(string paper)
    {
        var data = Needs.RealData();
        var workspace = new Workspace { Variables = { ["GRID_DATA"] = data } };
        var printed = (await workspace.GridAsync("run", paper)).Text;
        var (cells, fits) = (await workspace.RowsAsync("compare", paper), await workspace.RowsAsync("fits", paper));
        Assert.All(printed.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
        Assert.Equal(PublishedCell.Of(paper).Count, cells.Count);
        Assert.All(cells, cell => Assert.Equal(cell["verdict"] is "close" or "differs", cell["cause"] is "explained" or "unexplained"));
        Assert.DoesNotContain(fits, fit => fit["status"] == "failed");
        Assert.InRange(fits.Count(fit => fit["status"] == "converged"), 0.99 * fits.Count, fits.Count);
        var run = new PaperRun(workspace, paper, cells, fits);
        await run.AssertVerdictsOfManualAsync();
        return run;
    }

    public Task<Outcome> GridAsync(string command, params string[] options) => workspace.GridAsync([command, paper, .. options]);

    public Task<List<CsvRow>> RowsAsync(string command, params string[] options) => workspace.RowsAsync([command, paper, .. options]);

    /// <summary>Each claim's verdict, which must be the one that docs/replication.md gives beside it.</summary>
    private async Task AssertVerdictsOfManualAsync() =>
        Assert.All(await RowsAsync("compare", "--claims"), claim =>
            Assert.Contains($"| {claim["claim"]} | {claim["verdict"]} |", Manual.Page("replication.md"))
        );

    /// <summary>The cells of some models whose data are the paper's, at a horizon and in some tables.</summary>
    public CsvRow[] Cells(string models, int? horizon = null, string? tables = null)
    {
        CsvRow[] found =
        [
            .. cells.Where(cell =>
                models.Split(' ').Contains(cell["model"])
                && (horizon is null || cell["horizon"] == $"{horizon}")
                && (tables?.Split(' ').Contains(cell["table"]) ?? true)
                && cell["verdict"] != "other data"
            ),
        ];
        Assert.NotEmpty(found);
        return found;
    }

    public void Dispose() => workspace.Dispose();
}

internal static class ComparedCells
{
    public static double Distance(this CsvRow cell) => Math.Abs(cell.Number("replicated") - cell.Number("published"));

    /// <param name="tolerance">Half of the paper's last digit is added to it.</param>
    public static void AllWithin(this IEnumerable<CsvRow> cells, double tolerance, double lastDigit = 0.01) =>
        Assert.Empty(
            from cell in cells
            where !(cell.Distance() <= tolerance + 0.501 * lastDigit)
            select $"{cell["table"]} {cell["statistic"]} {cell["model"]} h{cell["horizon"]} m{cell["maturity"]}: "
                + $"{cell["published"]}, {cell.Number("replicated"):F3}"
        );
}
