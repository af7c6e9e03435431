using Grid.Numerics.Evaluation;

namespace Grid.Client.Output;

/// <summary>What <c>grid run</c> ends with: the trace of the benchmark and its best rivals at each horizon, on one screen.</summary>
internal static class RunSummary
{
    /// <summary>A terminal's 24 lines, less the line that says the run has finished and the next prompt.</summary>
    private const int Lines = 22;

    private const int FewestRows = 5;
    private const int MostHorizons = 6;

    /// <param name="run">The run's name.</param>
    /// <param name="tables">Of the whole evaluation period.</param>
    /// <param name="width">That of the screen, if there is one.</param>
    /// <param name="hasSweeps">Their verdicts follow, and need the room.</param>
    public static Listing Of(string run, AccuracyViews views, AccuracyTable[] tables, int? width, bool hasSweeps)
    {
        var shown = Spread(tables);
        var traces = shown.SelectMany(table => table.Cells).Where(cell => cell.Maturity is null).GroupBy(cell => cell.Model);
        var rows = traces.OrderBy(row => row.Key != views.Benchmark).ThenBy(MeanRatio).ToArray();
        Listing With(int count) =>
            new(
                ["model", "count", .. shown.Select(table => Words.Count(table.Cells[0].Horizon, "month"))],
                rows.Take(count).Select(row => (object?[])[row.Key, row.First().Count, .. row.Select(cell => Figure(views, cell))])
            )
            {
                Title = $"RMSPE of {views.Benchmark} over {views.Reach(shown[0])} in percent, and ratios to it, by horizon",
                Notes = [.. views.Notes(tables), Pointer(run, rows.Length - count)],
            };

        // Warnings are never cut: the rows make room for them.
        var excess = hasSweeps ? rows.Length : TextTable.Height(With(rows.Length), width) - Lines;
        return With(excess <= 0 ? rows.Length : Math.Min(rows.Length, Math.Max(FewestRows, rows.Length - excess - 1)));
    }

    private static AccuracyTable[] Spread(AccuracyTable[] tables) =>
        tables.Length <= MostHorizons
            ? tables
            : [.. Enumerable.Range(0, MostHorizons).Select(step => tables[step * (tables.Length - 1) / (MostHorizons - 1)])];

    /// <summary>A row that is not ranked at every horizon comes last.</summary>
    private static double MeanRatio(IEnumerable<AccuracyCell> row) =>
        row.Average(cell => double.IsNaN(cell.RankedRatio) ? double.PositiveInfinity : cell.RankedRatio);

    private static Rounded Figure(AccuracyViews views, AccuracyCell cell) =>
        Rounded.Narrow(cell.Model == views.Benchmark ? cell.Rmspe : cell.Ratio, views.TestOf(cell)?.Mark() ?? "");

    private static string Pointer(string run, int hidden)
    {
        return (hidden > 0 ? $"These are the best on average; {hidden} more are not shown. " : "")
            + $"`{Words.Command("table", run)}` gives the full tables, and `{Words.Command("report", run)}` a report.";
    }
}
